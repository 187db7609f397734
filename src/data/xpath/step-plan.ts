import type { Paced } from '../../base/index.js';
import type { DataSchema, Expression, Step } from '../../models/yang/index.js';
import { isReverse, WALKS, type Wanted } from './axes.js';
import { StoppingAt } from './combinators.js';
import {
  columnFor,
  conditionsAhead,
  conditionsIn,
  conjunctsOf,
  type Condition,
} from './conditions.js';
import { isText, type Column, type DataNode } from './data-node.js';
import { LookUp, type Binding } from './look-up.js';
import { childrenPassing, passes, type Names } from './names.js';
import { isPositional } from './needs.js';
import type { Context, Plan } from './plan.js';
import { filtered, quicklySatisfies } from './predicates.js';
import { hasDescendantNamed, repeats, type NodeSchema } from './schema-nodes.js';

export interface Compiler {
  readonly names: Names;
  predicate(expression: Expression): Plan;
  binding(column: Column, value: Expression): Binding;
}

/** Nodes that a step selects if they pass its node test and `predicate`. */
export interface Candidates {
  readonly nodes: Iterable<DataNode>;
  readonly predicate: Plan | undefined;
}

/** What a child step by name comes to under a parent of one schema. */
interface Target {
  readonly schema: DataSchema;
  /** One for each way to pass, as in `[k = 1 or k = 2]`. */
  readonly lookUps: readonly { readonly lookUp: LookUp; readonly predicate: Plan | undefined }[];
}

/** One step of a path. */
export class StepPlan {
  private readonly counts: boolean;
  private readonly predicates: readonly Plan[];
  private readonly predicate: Plan | undefined;
  private readonly wanted: Wanted;
  private readonly targets = new Map<NodeSchema, readonly Target[]>();

  constructor(
    readonly step: Step,
    private readonly following: readonly Step[],
    private readonly compiler: Compiler,
  ) {
    this.counts = step.predicates.some(isPositional);
    this.predicates = step.predicates.map((predicate) => compiler.predicate(predicate));
    this.predicate = this.counts ? undefined : this.allOf(step.predicates);
    this.wanted = wantedBy(step, following[0]);
  }

  accepts(node: DataNode): boolean {
    const { test } = this.step;
    if (isText(node)) return test.kind === 'node' || test.kind === 'text';
    return passes(test, node.schema, this.compiler.names);
  }

  /** The one node that this step selects, null for none, or undefined if it may be more. */
  quick(node: DataNode, context: Context): DataNode | null | undefined {
    if (this.counts) return undefined;
    const found = this.onlyCandidate(node, context);
    if (!found) return found;
    const verdict = quicklySatisfies(found, this.predicate, context);
    return verdict === false ? null : verdict && found;
  }

  *candidates(node: DataNode, context: Context): Paced<Candidates[]> {
    const found = yield* this.lookedUp(node, context);
    const groups = found ?? [
      { nodes: WALKS[this.step.axis](node, context.tree, this.wanted), predicate: this.predicate },
    ];
    if (!this.counts) return groups;
    const nodes = yield* this.gathered(groups, context);
    const ordered = found ? yield* context.tree.order.sort(nodes) : nodes;
    const alongAxis = isReverse(this.step.axis) ? ordered.toReversed() : ordered;
    return [{ nodes: yield* filtered(alongAxis, this.predicates, context), predicate: undefined }];
  }

  private *gathered(groups: readonly Candidates[], { tree }: Context): Paced<DataNode[]> {
    const [first] = this.step.predicates;
    const enough = first?.kind === 'number' && !isReverse(this.step.axis) ? first.value : Infinity;
    const gathered = [];
    for (const { nodes } of groups) {
      for (const node of nodes) {
        if (tree.budget.tick()) yield;
        if (this.accepts(node) && gathered.push(node) >= enough) break;
      }
    }
    return gathered;
  }

  private onlyCandidate(node: DataNode, context: Context): DataNode | null | undefined {
    const { axis } = this.step;
    if (axis === 'parent' || axis === 'self') {
      const found = axis === 'self' ? node : node.parent;
      return found && this.accepts(found) ? found : null;
    }
    const targets = this.targetsUnder(node, context);
    if (!targets || targets.length > 1) return undefined;
    if (!targets[0]) return null;
    const { schema, lookUps } = targets[0];
    if (!repeats(schema)) return context.tree.child(node, schema) ?? null;
    const key = lookUps.length === 1 ? lookUps[0]?.lookUp.quickKey(context) : undefined;
    return key === undefined ? key : (context.tree.child(node, schema, key) ?? null);
  }

  private *lookedUp(parent: DataNode, context: Context): Paced<Candidates[] | undefined> {
    const { tree } = context;
    const targets = this.targetsUnder(parent, context);
    if (!targets) return undefined;
    const groups = [];
    for (const { schema, lookUps } of targets) {
      if (repeats(schema) && lookUps.every(({ lookUp }) => lookUp.isUsable(parent, tree))) {
        for (const { lookUp, predicate } of lookUps) {
          groups.push({ nodes: yield* lookUp.entries(parent, context), predicate });
        }
      } else groups.push({ nodes: tree.instances(parent, schema), predicate: this.predicate });
    }
    return groups;
  }

  private targetsUnder({ schema: parent }: DataNode, { tree }: Context) {
    const { axis, test } = this.step;
    if (axis !== 'child' || test.kind !== 'name' || tree.graft?.parent?.schema === parent)
      return undefined;
    let targets = this.targets.get(parent);
    if (!targets) {
      const schemas = childrenPassing(test, parent, this.compiler.names);
      targets = schemas.map((schema) => ({
        schema,
        lookUps: repeats(schema) ? this.lookUpsIn(schema) : [],
      }));
      this.targets.set(parent, targets);
    }
    return targets;
  }

  private lookUpsIn(schema: DataSchema): Target['lookUps'] {
    const { predicates } = this.step;
    if (this.counts)
      return [{ lookUp: this.lookUp(schema, conditionsIn(predicates)), predicate: undefined }];
    const ahead = conditionsAhead(this.following);
    return alternativesIn(predicates).map((parts) => ({
      lookUp: this.lookUp(schema, [...conditionsIn(parts), ...ahead]),
      predicate: this.allOf(parts),
    }));
  }

  private lookUp(schema: DataSchema, conditions: readonly Condition[]): LookUp {
    const bindings = conditions.flatMap((condition) => {
      const column = columnFor(condition, schema, this.compiler.names);
      return column ? [this.compiler.binding(column, condition.value)] : [];
    });
    return new LookUp(schema, bindings);
  }

  private allOf(parts: readonly Expression[]): Plan | undefined {
    const plans = parts.map((part) => this.compiler.predicate(part));
    return plans.length > 1 ? new StoppingAt(false, plans) : plans[0];
  }
}

const MOST_SHARED_CONJUNCTS = 8;

/** `[a][b or c]` as `[a][b]` and `[a][c]`, if each of b and c can be looked up. */
function alternativesIn(predicates: readonly Expression[]): (readonly Expression[])[] {
  const conjuncts = predicates.flatMap(conjunctsOf);
  const asPredicate = (operand: Expression): Expression => ({ kind: 'and', operands: [operand] });
  for (const conjunct of conjuncts.length > MOST_SHARED_CONJUNCTS ? [] : conjuncts) {
    if (conjunct.kind !== 'or') continue;
    if (!conjunct.operands.every((operand) => conditionsIn([operand]).length > 0)) continue;
    const shared = conjuncts.filter((other) => other !== conjunct).map(asPredicate);
    return conjunct.operands.map((operand) => [operand, ...shared]);
  }
  return [predicates];
}

/** Keeps a walk out of subtrees that cannot hold what the step, or the one after `//`, names. */
function wantedBy({ axis, test, predicates }: Step, next: Step | undefined): Wanted {
  if (test.kind === 'name') {
    return (schema) => schema.name === test.name || hasDescendantNamed(schema, test.name);
  }
  if (test.kind === 'wildcard') return () => true;
  if (axis !== 'descendant-or-self' || predicates.length > 0 || next?.axis !== 'child')
    return undefined;
  const child = next.test;
  if (child.kind === 'name') return (schema) => hasDescendantNamed(schema, child.name);
  return child.kind === 'wildcard' ? (schema) => 'children' in schema : () => true;
}
