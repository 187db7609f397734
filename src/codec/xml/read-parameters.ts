import type { Work } from '../../base/work/work.js';
import { buildBranch } from '../../data/edit/build/build.js';
import type { Branch } from '../../data/tree.js';
import type { NotificationSchema, ParametersSchema, Schema } from '../../models/yang/schema.js';
import { type Content, xmlDocument } from './xml-source.js';

type Holder = ParametersSchema | NotificationSchema;

/** The children of an RPC, action, reply or notification. Anyxml keeps its very element. */
export function readParameters(element: Content, holder: Holder, schema: Schema): Work<Branch> {
  return buildBranch(xmlDocument(element, schema), holder, { purpose: 'parameters' });
}
