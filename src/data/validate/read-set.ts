import { memo } from '../../base/index.js';
import type { DataSchema, When, XPath } from '../../models/yang/index.js';
import { mayBeImplicit } from '../defaults/in-use.js';
import { conditionOf, referenceOf } from '../xpath/constraint.js';
import type { Plan } from '../xpath/plan.js';
import type { NodeSchema } from '../xpath/schema-nodes.js';
import { mayReadGuarded } from '../xpath/stand-in.js';
import { down, isSamePosition, startingAt, up, upward, type Position } from './position.js';
import { Tracer, type Notes } from './tracer.js';

/** A schema node whose instances can change the verdict of a rule. */
export interface Read extends Position {
  /** Whether moving an entry can, too. */
  readonly ordered: boolean;
  /** A part of the rule that is the same for all instances. If it keeps its value, so do they. */
  readonly gate?: Plan;
}

/** Gathers the reads of one rule. */
export class ReadSet implements Notes {
  readsAnything = false;
  /** The rule needs the node that its own value, an instance-identifier, names. */
  readsNamedInstance = false;
  /** The node that the rule's look-ups start from. */
  context: When['context'] = 'self';
  private readonly found = new Map<NodeSchema, Read[]>();
  private followed = new Map<When, Position[]>();
  private gate: Plan | undefined;
  private mayGate = true;
  private readonly home: Position;

  constructor(owner: NodeSchema) {
    this.home = startingAt(owner);
  }

  get reads(): Read[] {
    return [...this.found.values()].flat();
  }

  /** `seesStandIn` rules out indexes and gates, which are worked out on the tree as it is stored. */
  condition({ xpath, context }: When, seesStandIn = false): void {
    this.context = context;
    const at = context === 'parent' ? up(this.home) : this.home;
    if (at) this.trace(xpath, at, { mayPin: !seesStandIn, mayGate: !seesStandIn });
  }

  reference(path: XPath): void {
    Tracer.trace(this, referenceOf(path), this.home, true);
  }

  namedInstance(): void {
    this.readsNamedInstance = true;
  }

  conditionsOfChild(child: DataSchema): void {
    this.followConditions(down(this.home, child), child);
  }

  descendant(schema: DataSchema): void {
    this.node(down(this.home, schema));
  }

  /** The owner may be a default or a container that comes into use without being written. */
  ownPresence(): void {
    this.implicitPresence(this.home);
  }

  node(position: Position): void {
    if (position.schema === position.scope) return;
    this.add({ ...position, ordered: false });
    this.implicitPresence(position);
  }

  order(position: Position): void {
    for (const at of upward(position)) {
      if (at.schema === position.scope) return;
      if ('userOrdered' in at.schema && at.schema.userOrdered) this.add({ ...at, ordered: true });
    }
  }

  anything(): void {
    this.readsAnything = true;
  }

  behind(gate: Plan, trace: () => void): void {
    const { gate: outer, followed } = this;
    if (!outer && this.mayGate) [this.gate, this.followed] = [gate, new Map<When, Position[]>()];
    trace();
    [this.gate, this.followed] = [outer, followed];
  }

  private add(found: Read): void {
    const { gate } = this;
    const read = gate ? { ...found, pins: [], gate } : found;
    const known = memo(this.found, read.schema, () => []);
    const isSame = (other: Read) =>
      other.ordered === read.ordered && other.gate === gate && isSamePosition(other, read);
    if (!known.some(isSame)) known.push(read);
  }

  /** Whether a node that is not stored is in use depends on choices and `when`s. */
  private implicitPresence(position: Position): void {
    const { schema } = position;
    const parent = up(position);
    if (!parent || !('slot' in schema) || !mayBeImplicit(schema)) return;
    for (const { nodes } of schema.within.flatMap(({ choice }) => choice.cases)) {
      for (const rival of nodes) this.add({ ...down(parent, rival), ordered: false });
    }
    this.followConditions(position, schema);
    if (parent.schema !== parent.scope || position.schema === position.scope)
      this.implicitPresence(parent);
  }

  private followConditions(position: Position, schema: DataSchema): void {
    for (const when of schema.when) {
      const at = when.context === 'parent' ? up(position) : position;
      const earlier = this.followed.get(when) ?? [];
      if (!at || earlier.some((other) => isSamePosition(other, at))) continue;
      this.followed.set(when, [...earlier, at]);
      this.trace(when.xpath, at, { mayPin: false, mayGate: !mayReadGuarded(when, schema.parent) });
    }
  }

  private trace(xpath: XPath, at: Position, may: { mayPin: boolean; mayGate: boolean }): void {
    const outer = this.mayGate;
    this.mayGate = may.mayGate;
    Tracer.trace(this, conditionOf(xpath), at, may.mayPin);
    this.mayGate = outer;
  }
}
