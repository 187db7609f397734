import type { Work } from '../../base/work/work.js';
import type { NotificationSchema, ParametersSchema, Schema } from '../../models/yang/schema.js';
import type { Branch } from '../../data/tree.js';
import type { Content } from './element-reader.js';
import { readBranch } from './read-data.js';

type Holder = ParametersSchema | NotificationSchema;

/** The children of an RPC, action, reply or notification. Anyxml keeps its very element. */
export function readParameters(element: Content, holder: Holder, schema: Schema): Work<Branch> {
  return readBranch(element, holder, schema, { purpose: 'parameters' });
}
