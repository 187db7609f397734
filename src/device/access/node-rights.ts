import type { Path } from '../../data/index.js';
import {
  extensionOf,
  type DataSchema,
  type NotificationSchema,
  type OperationSchema,
  type Schema,
} from '../../models/yang/index.js';
import { keysAskedBy } from './node-pattern.js';
import { type Access, covers, type Rule, type UserRules } from './rules.js';

type Node = DataSchema | OperationSchema | NotificationSchema;

/** What the models deny unless a rule permits it. It holds for all that is below the node too. */
type Sensitivity = 'none' | 'write' | 'all';

/** The rules that get past one step of a path, some of them only for entries with certain keys. */
interface Descent {
  readonly candidates: readonly { rule: Rule; keys: readonly (string | undefined)[] }[];
  readonly dependsOnKeys: boolean;
  readonly outcomes: Map<string, NodeRights>;
}

export function isMarked(node: Node, mark: 'default-deny-all' | 'default-deny-write'): boolean {
  return extensionOf(node, 'ietf-netconf-acm', mark) !== undefined;
}

/** What a user may do at one place in the tree (RFC 8341 3.4.5). Worked out as it is walked. */
export class NodeRights {
  private readonly descents = new Map<Node, Descent>();
  private readonly wholly = new Map<Access, boolean>();

  private constructor(
    private readonly shared: { schema: Schema; defaults: UserRules['defaults'] },
    private readonly node: Node | undefined,
    private readonly depth: number,
    private readonly rules: readonly Rule[],
    private readonly sensitivity: Sensitivity,
  ) {}

  static atRoot(schema: Schema, { rules, defaults }: UserRules): NodeRights {
    const onData = rules.filter((r) => r.operation === undefined && r.notification === undefined);
    return new NodeRights({ schema, defaults }, undefined, 0, onData, 'none');
  }

  permits(access: Access): boolean {
    const { node, depth, sensitivity } = this;
    if (!node) return true;
    const rule = this.rules.find(
      (rule) => (rule.pattern?.length ?? 0) <= depth && covers(rule, node.module.name, access),
    );
    if (rule) return rule.permit;
    const kind = access === 'read' || access === 'exec' ? access : 'write';
    return sensitivity !== 'all' && sensitivity !== kind && this.shared.defaults[kind];
  }

  /** True only if the node and whatever may be below it permit `access`, so no walk is needed. */
  permitsThroughout(access: Access): boolean {
    let known = this.wholly.get(access);
    if (known === undefined) {
      const parent = this.node ?? this.shared.schema.root;
      // To look below a node of a large schema would compile all that is there.
      const permitsBelow = () =>
        !('children' in parent) ||
        (!this.shared.schema.isCompiledOnDemand &&
          parent.children.every((child) => this.permitsEvery(child, access)));
      known = this.permits(access) && permitsBelow();
      this.wholly.set(access, known);
    }
    return known;
  }

  /** Like `permitsThroughout`, for all instances of a child. */
  permitsEvery(child: DataSchema, access: Access): boolean {
    return !this.descentTo(child).dependsOnKeys && this.below(child).permitsThroughout(access);
  }

  /** True only if no instance of a child permits `access`, whatever its keys. */
  permitsNone(child: DataSchema, access: Access): boolean {
    return !this.descentTo(child).dependsOnKeys && !this.below(child).permits(access);
  }

  below(child: Node, keys: readonly string[] = []): NodeRights {
    const { candidates, outcomes } = this.descentTo(child);
    const matches = candidates.map((candidate) =>
      candidate.keys.every((key, index) => key === undefined || key === keys[index]),
    );
    const outcome = matches.join();
    let rights = outcomes.get(outcome);
    if (!rights) {
      const rules = candidates.filter((_, index) => matches[index]).map(({ rule }) => rule);
      rights = new NodeRights(this.shared, child, this.depth + 1, rules, this.sensitivityOf(child));
      outcomes.set(outcome, rights);
    }
    return rights;
  }

  at(path: Path): NodeRights {
    return path.reduce<NodeRights>((rights, step) => rights.below(step.schema, step.keys), this);
  }

  private descentTo(child: Node): Descent {
    let descent = this.descents.get(child);
    if (!descent) {
      const candidates = this.rules.flatMap((rule) => {
        const step = rule.pattern?.[this.depth];
        if (!step) return [{ rule, keys: [] }];
        if (step.name !== child.name || step.module !== child.module.name) return [];
        return [
          { rule, keys: 'slot' in child ? keysAskedBy(step, child, this.shared.schema) : [] },
        ];
      });
      const dependsOnKeys = candidates.some(({ keys }) => keys.some((key) => key !== undefined));
      descent = { candidates, dependsOnKeys, outcomes: new Map() };
      this.descents.set(child, descent);
    }
    return descent;
  }

  private sensitivityOf(child: Node): Sensitivity {
    if (this.sensitivity === 'all' || isMarked(child, 'default-deny-all')) return 'all';
    return isMarked(child, 'default-deny-write') ? 'write' : this.sensitivity;
  }
}
