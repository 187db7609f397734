// The node table of CISCO-IETF-MPLS-TE-EXT-STD-03-MIB, if the user loads that MIB.
import type { DataNode, DerivedTable, JsonObject } from '../../device/plugin/api.js';
import { eachRow, joined, type Fault } from './part.js';
import { unique } from './rules/unique.js';
import { CISCO_NODES, CISCO_TE, scalar } from './tables.js';

const [GLOBAL_ID, NODE_ID, ICC_ID] = [
  'cmplsNodeConfigGlobalId',
  'cmplsNodeConfigNodeId',
  'cmplsNodeConfigIccId',
];

/** The MIB takes zero for "not present". */
function idsOf(node: DataNode) {
  const unlessZero = (leaf: string) =>
    node.bytes(leaf)?.some(Boolean) ? node.text(leaf) : undefined;
  return {
    global: unlessZero(GLOBAL_ID),
    node: node.number(NODE_ID) || undefined,
    icc: unlessZero(ICC_ID),
  };
}

/** A short ICC id may be padded with NUL octets. */
function iccText(node: DataNode): string | undefined {
  return node.bytes(ICC_ID)?.toString('latin1').replace(/\0+$/, '') || undefined;
}

function idFault(row: DataNode): Fault | undefined {
  const { global, node, icc } = idsOf(row);
  const choice = `give either ${ICC_ID}, or ${GLOBAL_ID} and ${NODE_ID}`;
  if (icc === undefined) {
    const isIdentified =
      (global !== undefined && node !== undefined) || !CISCO_NODES.inService(row);
    return isIdentified
      ? undefined
      : { message: `${CISCO_NODES.describe(row)} has no complete id; ${choice}` };
  }
  if (global !== undefined || node !== undefined) {
    return { message: `${CISCO_NODES.describe(row)} has both kinds of id; ${choice}, not both` };
  }
  const isIcc = /^[A-Za-z\d]+$/.test(iccText(row) ?? '');
  return isIcc
    ? undefined
    : { message: `${ICC_ID} must be one to six letters and digits, in base64`, leaf: ICC_ID };
}

const taken = (what: string) => (_: DataNode, other: DataNode) =>
  `this ${what} is already used by ${CISCO_NODES.describe(other)}; choose another or delete that row`;

function mapTable(
  kind: string,
  keysOf: (ids: ReturnType<typeof idsOf>) => JsonObject,
): [string, DerivedTable] {
  const stem = `cmplsNode${kind}Map`;
  const row = (node: DataNode) => {
    const keys = keysOf(idsOf(node));
    const isMapped = CISCO_NODES.inService(node) && !Object.values(keys).includes(undefined);
    return isMapped ? { ...keys, [`${stem}LocalId`]: node.keys[0] } : undefined;
  };
  return [scalar(CISCO_TE, `${stem}Table/${stem}Entry`), { from: CISCO_NODES.path, row }];
}

export const CISCO_NODE_TABLE = joined(
  unique(
    CISCO_NODES,
    (row) => [idsOf(row).global, idsOf(row).node],
    taken('pair of global and node id'),
  ),
  unique(CISCO_NODES, (row) => [iccText(row)], taken('ICC id')),
  {
    rules: [eachRow(CISCO_NODES, idFault)],
    tables: Object.fromEntries([
      mapTable('Ip', ({ global, node }) => ({
        cmplsNodeIpMapGlobalId: global,
        cmplsNodeIpMapNodeId: node,
      })),
      mapTable('Icc', ({ icc }) => ({ cmplsNodeIccMapIccId: icc })),
    ]),
  },
);
