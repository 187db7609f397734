import { containerOf, NetconfError, throwIfAny, type Branch } from '../../data/index.js';
import { memo, quoted } from '../../base/index.js';
import { childNamed, type ContainerSchema, type Schema } from '../../models/yang/index.js';
import { ADMINISTRATOR } from './administrator.js';
import { parsePattern } from './node-pattern.js';
import { PERMIT_ALL, type Policy } from './policy.js';
import { type Denials, RulePolicy } from './rule-policy.js';
import { rulesFor, settingsIn } from './rules.js';

/** Access control for one device (RFC 8341). Its rules are the `/nacm` of `running`. */
export class AccessControl {
  readonly denials: Denials = { deniedOperations: 0, deniedDataWrites: 0, deniedNotifications: 0 };
  private readonly container: ContainerSchema | undefined;
  private known: { nacm: Branch | undefined; policies: Map<string, Policy> } | undefined;

  constructor(private readonly schema: Schema) {
    const node = childNamed(schema.root, 'ietf-netconf-acm', 'nacm');
    this.container = node?.kind === 'container' ? node : undefined;
  }

  isAdministrator(user: string): boolean {
    return user === ADMINISTRATOR;
  }

  policyFor(user: string, running: Branch): Policy {
    if (this.isAdministrator(user)) return PERMIT_ALL;
    const nacm = this.nacmIn(running);
    if (!this.known || this.known.nacm !== nacm) this.known = { nacm, policies: new Map() };
    return memo(this.known.policies, user, () => {
      const settings = settingsIn(nacm);
      if (settings['enable-nacm'] === false) return PERMIT_ALL;
      return new RulePolicy(user, rulesFor(user, settings), this.schema, this.denials);
    });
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
