// MIBs: OIDs, SMI values and their readable forms. Other parts import it from here.
export type { MibLimits } from './limits.js';
export { augmentingColumns } from './oid/augmenting-columns.js';
export { LeafCodec } from './oid/leaf-codec.js';
export type { MibObject, MibTable } from './oid/mib-objects.js';
export { oidMapOf, type OidMap } from './oid/oid-map.js';
export {
  compareOids,
  formatOid,
  isWithin,
  MAX_ARC,
  MAX_ARCS,
  parseOid,
  type Oid,
} from './oid/oid.js';
export { keptArgument, oidOf, smiArgument, smiExtensions } from './oid/smi-extensions.js';
export { SMI_NODES } from './oid/smi-nodes.js';
export type { OctetsType, SmiType, SmiValue } from './oid/smi-value.js';
export type { Syntax } from './oid/syntax.js';
export {
  decodeIndex,
  decodePart,
  encodeIndex,
  isCounted,
  type IndexPart,
} from './oid/table-index.js';
export { readableValue, wireValue } from './readable/readable-value.js';
