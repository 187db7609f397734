// The rules of MPLS-FTN-STD-MIB that send prefixes into tunnels (RFC 3814).
import { formatPrefix, lastAddress, prefixOf } from '../../plan/ip-prefix.js';
import type { PlanLsp } from '../../plan/service-plan.js';
import { destinationOf } from './read-heads.js';
import { freeNumbers, type RowWriter } from './row-writer.js';
import { FTN_MAPS, FTN_RULES } from './tables.js';
import { addressType } from './values.js';

const ALL_INTERFACES = '0';

export function writeFtnRules(
  writer: RowWriter,
  tunnels: readonly { readonly lsp: PlanLsp; readonly pointer: string }[],
): void {
  const held = new Map(
    writer.owned.all(FTN_RULES).map((rule) => [destinationOf(rule), rule.mplsFTNIndex]),
  );
  const nextFree = freeNumbers(writer.held(FTN_RULES, 'mplsFTNIndex'));
  const rules = tunnels.flatMap(({ lsp, pointer }) =>
    (lsp.prefixes ?? []).map((text) => {
      const prefix = prefixOf(text);
      const index = held.get(formatPrefix(prefix)) ?? nextFree();
      writer.add(FTN_RULES, {
        mplsFTNIndex: index,
        mplsFTNDescr: writer.owner.description(lsp.name),
        mplsFTNMask: 'destAddr',
        mplsFTNAddrType: addressType(text),
        mplsFTNDestAddrMin: prefix.address.toString('base64'),
        mplsFTNDestAddrMax: lastAddress(prefix).toString('base64'),
        mplsFTNActionType: 'redirectTunnel',
        mplsFTNActionPointer: pointer,
      });
      return { index, length: prefix.length };
    }),
  );
  // The first match wins, so longer prefixes go first. The plan's rules form a chain of their own:
  // joining another's would mean rewriting its rows whenever a neighbour of theirs is removed.
  rules.sort((a, b) => b.length - a.length || Number(a.index) - Number(b.index));
  rules.forEach(({ index }, position) => {
    writer.add(FTN_MAPS, {
      mplsFTNMapIndex: ALL_INTERFACES,
      mplsFTNMapPrevIndex: rules[position - 1]?.index ?? '0',
      mplsFTNMapCurrIndex: index,
    });
  });
}
