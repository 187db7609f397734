import { NetconfError, throwIfAny } from '../../data/refusal.js';
import { containerOf } from '../../data/nodes.js';
import type { Branch } from '../../data/tree.js';
import { quoted } from '../../base/text/printable.js';
import { childNamed } from '../../models/yang/lookup.js';
import type { ContainerSchema, Schema } from '../../models/yang/schema.js';
import type { DeviceCounters } from '../../protocols/netconf/session/counters.js';
import { ADMINISTRATOR } from './administrator.js';
import { parsePattern } from './node-pattern.js';
import { Policy } from './policy.js';
import { rulesFor, settingsIn } from './rules.js';

/** NETCONF access control for one device. Its rules are the `/nacm` of `running`. */
export class AccessControl {
  private readonly container: ContainerSchema | undefined;
  private known:
    { nacm: Branch | undefined; policies: Map<string, Policy | undefined> } | undefined;

  constructor(
    private readonly schema: Schema,
    private readonly counters: DeviceCounters,
  ) {
    const node = childNamed(schema.root, 'ietf-netconf-acm', 'nacm');
    this.container = node?.kind === 'container' ? node : undefined;
  }

  isAdministrator(user: string): boolean {
    return user === ADMINISTRATOR;
  }

  /** Undefined for a user who may do everything. */
  policyFor(user: string, running: Branch): Policy | undefined {
    if (this.isAdministrator(user)) return undefined;
    const nacm = this.nacmIn(running);
    if (!this.known || this.known.nacm !== nacm) this.known = { nacm, policies: new Map() };
    const { policies } = this.known;
    if (!policies.has(user)) {
      const settings = settingsIn(nacm);
      const policy = new Policy(user, rulesFor(user, settings), this.schema, this.counters);
      policies.set(user, settings['enable-nacm'] === false ? undefined : policy);
    }
    return policies.get(user);
  }

  /** Refuses a rule whose path cannot be read, since a `deny` that never matches is a hole. */
  checkRules(before: Branch, after: Branch): void {
    const { container } = this;
    if (!container || this.nacmIn(before) === this.nacmIn(after)) return;
    const rules = (settingsIn(this.nacmIn(after))['rule-list'] ?? []).flatMap((l) => l.rule ?? []);
    const advice = "write it as /p:top/p:list[p:key='value'], and declare each prefix";
    throwIfAny(
      rules
        .filter(({ path }) => path !== undefined && !parsePattern(path, ''))
        .map(({ name }) => {
          const message = `the path of rule ${quoted(name)} does not name a node; ${advice}`;
          return new NetconfError('invalid-value', message, { path: [{ schema: container }] });
        }),
    );
  }

  private nacmIn(root: Branch): Branch | undefined {
    return this.container && containerOf(root, this.container);
  }
}
