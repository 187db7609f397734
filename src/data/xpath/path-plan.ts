import type { Paced } from '../../base/index.js';
import type { Step } from '../../models/yang/index.js';
import { Gathering } from './gathering.js';
import type { DataNode } from './data-node.js';
import { evaluate, nodesOf, type Context, type NodeSet, type Plan } from './plan.js';
import { quicklySatisfies, slowlySatisfies } from './predicates.js';
import { StepPlan, type Compiler } from './step-plan.js';

/** How far ahead a step looks for conditions on its nodes. */
const LOOK_AHEAD = 16;

/** A location path. With `anyWillDo`, it stops at the first node that it finds. */
export class PathPlan implements Plan {
  private readonly steps: readonly StepPlan[];

  constructor(
    private readonly from: Plan,
    steps: readonly Step[],
    private readonly anyWillDo: boolean,
    compiler: Compiler,
  ) {
    this.steps = steps.map(
      (step, index) => new StepPlan(step, steps.slice(index + 1, index + LOOK_AHEAD), compiler),
    );
  }

  quick(context: Context): NodeSet | undefined {
    const start = this.from.quick(context);
    if (start === undefined || nodesOf(start).length > 1) return undefined;
    let node: DataNode | null | undefined = nodesOf(start)[0] ?? null;
    context.tree.budget.spend(this.steps.length);
    for (const step of this.steps) node &&= step.quick(node, context);
    return node === null ? [] : node && [node];
  }

  *run(context: Context): Paced<NodeSet> {
    let nodes = nodesOf(yield* evaluate(this.from, context));
    context.tree.budget.spend(this.steps.length);
    const descents = descentsIn(this.steps);
    for (const descent of descents) {
      const enough = this.anyWillDo && descent === descents.at(-1) ? 1 : Infinity;
      nodes = yield* new Search(descent, enough, context).from(nodes);
      if (nodes.length === 0) break;
    }
    return nodes;
  }
}

/** Child steps in a row meet no node twice, so they are followed depth first, as one. */
function descentsIn(plans: readonly StepPlan[]): StepPlan[][] {
  const descents: StepPlan[][] = [];
  for (const plan of plans) {
    const last = descents.at(-1);
    if (plan.step.axis === 'child' && last?.[0]?.step.axis === 'child') last.push(plan);
    else descents.push([plan]);
  }
  return descents;
}

class Search {
  private readonly found: Gathering;

  constructor(
    private readonly steps: readonly StepPlan[],
    private readonly enough: number,
    private readonly context: Context,
  ) {
    this.found = new Gathering(context.tree);
  }

  *from(starts: NodeSet): Paced<NodeSet> {
    for (const start of starts) {
      if (this.context.tree.budget.tick()) yield;
      yield* this.follow(0, start);
      if (this.found.nodes.length >= this.enough) break;
      if (starts.length > 1) yield* this.found.tidy();
    }
    return yield* this.found.finish();
  }

  private *follow(index: number, start: DataNode): Paced<void> {
    const { context, found } = this;
    const step = this.steps[index];
    const only = step ? step.quick(start, context) : start;
    if (!step) found.nodes.push(start);
    else if (only) yield* this.follow(index + 1, only);
    if (!step || only !== undefined) return;
    for (const { nodes, predicate } of yield* step.candidates(start, context)) {
      for (const node of nodes) {
        if (context.tree.budget.tick()) yield;
        if (!step.accepts(node)) continue;
        const passes =
          quicklySatisfies(node, predicate, context) ??
          (yield* slowlySatisfies(node, predicate, context));
        if (passes) yield* this.follow(index + 1, node);
        if (found.nodes.length >= this.enough) return;
      }
    }
  }
}
