import type { Plugin } from '../../device/plugin/api.js';
import { CISCO_NODE_TABLE } from './cisco-nodes.js';
import { LINKS } from './links.js';
import { Notifier } from './notifications/notifier.js';
import { joined } from './part.js';
import { FTN_ROW_RULES } from './rules/ftn-rules.js';
import { LDP_RULES } from './rules/ldp-rules.js';
import { LSR_RULES } from './rules/lsr-rules.js';
import { TE_RULES } from './rules/te-rules.js';
import { VPN_RULES } from './rules/vpn-rules.js';
import { LSR_STATE } from './state/lsr-state.js';
import { SERVICE_STATE } from './state/service-state.js';
import { Stamps } from './state/stamps.js';
import { TE_STATE } from './state/te-state.js';
import { MODULES } from './tables.js';

const RULES = joined(LINKS, LSR_RULES, TE_RULES, LDP_RULES, FTN_ROW_RULES, VPN_RULES);
const SHARED = joined(RULES, LSR_STATE, TE_STATE, SERVICE_STATE, CISCO_NODE_TABLE);

/** A router's rules, derived state and notifications, for whichever MPLS modules are served. */
export function mplsPlugin(): Plugin {
  return (device) => {
    const [stamps, notifier] = [new Stamps(device), new Notifier(device)];
    return {
      name: 'mpls',
      optionalModules: MODULES,
      subscribe: MODULES.map((module) => `/${module}:${module}`),
      ...SHARED,
      derive: { ...SHARED.derive, ...stamps.derive },
      async commit(transaction) {
        await stamps.record(transaction);
        await notifier.tell(transaction);
      },
    };
  };
}
