import type { Paced } from '../../base/index.js';
import { buildBranch, type Branch } from '../../data/index.js';
import type { NotificationSchema, ParametersSchema, Schema } from '../../models/yang/index.js';
import { type Content, xmlDocument } from './xml-source.js';

type Holder = ParametersSchema | NotificationSchema;

/** The children of an RPC, action, reply or notification. Anyxml keeps its very element. */
export function readParameters(element: Content, holder: Holder, schema: Schema): Paced<Branch> {
  return buildBranch(xmlDocument(element, schema), holder, { purpose: 'parameters' });
}
