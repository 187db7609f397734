// RFC 3814.
import type { DataNode } from '../../../device/plugin/api.js';
import { eachRow, joined, type Fault } from '../part.js';
import { CROSS_CONNECT_OID, TUNNEL_OID } from '../pointers.js';
import { FTN_MAPS, FTN_RULES } from '../tables.js';
import { orderFault, pointerFault } from './column-faults.js';
import { unique } from './unique.js';

const SIDES = ['Source', 'Dest'];

function actionFault(rule: DataNode): Fault | undefined {
  const action = rule.text('mplsFTNActionType');
  if (action === undefined) return undefined;
  const [oid, table] =
    action === 'redirectLsp' ? [CROSS_CONNECT_OID, 'mplsXCTable'] : [TUNNEL_OID, 'mplsTunnelTable'];
  return pointerFault(rule, 'mplsFTNActionPointer', oid, `${table}, as the action is ${action}`);
}

function addressTypeFault(rule: DataNode): Fault | undefined {
  const leaf = 'mplsFTNAddrType';
  if (!rule.text('mplsFTNMask')?.includes('Addr') || rule.text(leaf) !== 'unknown')
    return undefined;
  return {
    message: `mplsFTNMask matches on an address, so ${leaf} cannot be unknown; set the type`,
    leaf,
  };
}

function addressOrderFault(rule: DataNode, minLeaf: string, maxLeaf: string): Fault | undefined {
  const [min, max] = [rule.bytes(minLeaf), rule.bytes(maxLeaf)];
  if (!min || min.length !== max?.length || min.compare(max) <= 0) return undefined;
  return { message: `${minLeaf} is above ${maxLeaf}; put the lower address first` };
}

const APPLIED_ONCE = unique(
  FTN_MAPS,
  (mapping) => [mapping.get('mplsFTNMapIndex'), mapping.get('mplsFTNMapCurrIndex')],
  (_, other) =>
    `${FTN_MAPS.describe(other)} already applies this FTN rule to this interface; delete one of them`,
);

export const FTN_ROW_RULES = joined(APPLIED_ONCE, {
  rules: [
    eachRow(FTN_RULES, actionFault),
    eachRow(FTN_RULES, addressTypeFault),
    ...SIDES.flatMap((side) => [
      eachRow(FTN_RULES, (rule) =>
        addressOrderFault(rule, `mplsFTN${side}AddrMin`, `mplsFTN${side}AddrMax`),
      ),
      eachRow(FTN_RULES, (rule) =>
        orderFault(rule, `mplsFTN${side}PortMin`, `mplsFTN${side}PortMax`),
      ),
    ]),
  ],
});
