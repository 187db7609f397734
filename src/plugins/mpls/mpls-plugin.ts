import type { Plugin } from '../../device/plugin/api.js';
import { CISCO_NODE_TABLE } from './cisco-nodes.js';
import { LINKS } from './links.js';
import { Notifier } from './notifications/notifier.js';
import { joined } from './part.js';
import { FTN_ROW_RULES } from './rules/ftn-rules.js';
import { LDP_RULES } from './rules/ldp-rules.js';
import { LSR_RULES } from './rules/lsr-rules.js';
import { PSEUDOWIRE_RULES } from './rules/pseudowire-rules.js';
import { TE_RULES } from './rules/te-rules.js';
import { VPN_RULES } from './rules/vpn-rules.js';
import { INTERFACE_STATUS, LinkWatcher } from './state/link-watcher.js';
import { lsrState } from './state/lsr-state.js';
import { serviceState } from './state/service-state.js';
import { Stamps } from './state/stamps.js';
import { teState } from './state/te-state.js';
import { MODULES } from './tables.js';

const RULES = joined(
  LINKS,
  LSR_RULES,
  TE_RULES,
  LDP_RULES,
  FTN_ROW_RULES,
  VPN_RULES,
  PSEUDOWIRE_RULES,
  CISCO_NODE_TABLE,
);

/** A router's rules, derived state and notifications, for whichever MPLS modules are served. */
export function mplsPlugin(): Plugin {
  return (device) => {
    const [stamps, notifier] = [new Stamps(device), new Notifier(device)];
    const links = new LinkWatcher(device, notifier, stamps);
    const now = () => links.statuses;
    return {
      name: 'mpls',
      optionalModules: MODULES,
      subscribe: MODULES.map((module) => `/${module}:${module}`),
      ...joined(RULES, lsrState(now), teState(now), serviceState(now), { derive: stamps.derive }),
      watch: { [INTERFACE_STATUS]: (change) => links.follow(change) },
      async commit(transaction) {
        await stamps.record(transaction);
        await notifier.tellOfCommit(transaction, now());
      },
    };
  };
}
