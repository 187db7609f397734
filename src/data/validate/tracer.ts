import {
  operandsOf,
  typeOf,
  type Expression,
  type Step,
  type XPath,
} from '../../models/yang/index.js';
import { useOfArgument, type PlanCompiler, type Use } from '../xpath/compile.js';
import { columnFor, conditionsIn, conjunctsOf } from '../xpath/conditions.js';
import { referenceOf, type Constraint } from '../xpath/constraint.js';
import type { Column } from '../xpath/data-node.js';
import { passes } from '../xpath/names.js';
import { argumentsOf, isConstant, isFixed, isPositional, needsOf } from '../xpath/needs.js';
import type { Plan } from '../xpath/plan.js';
import { childrenOf, descendantsOf, wayDown } from '../xpath/schema-nodes.js';
import { membersOf } from '../xpath/typed-values.js';
import { down, startingAt, up, upward, type Pin, type Position } from './position.js';

/** Takes note of what an expression can depend on. */
export interface Notes {
  /** Whether a node is there, and a leaf's value. */
  node(position: Position): void;
  /** The order of the user-ordered lists on the way to a node. */
  order(position: Position): void;
  anything(): void;
  /** What `trace` notes matters only if it changes the value of `gate`, which is no node-set. */
  behind(gate: Plan, trace: () => void): void;
}

const MOST_POSITIONS = 10_000;

/** Follows one expression over the schema. It may note too much, but never too little. */
export class Tracer {
  constructor(
    private readonly notes: Notes,
    private readonly compiler: PlanCompiler,
    private readonly current: Position,
    /** Whether `current()` is the rule's own node, so that its look-ups can be indexed. */
    private readonly mayPin: boolean,
  ) {}

  static trace(
    notes: Notes,
    { expression, compiler }: Constraint,
    at: Position,
    mayPin: boolean,
  ): void {
    new Tracer(notes, compiler, at, mayPin).value(expression, at, 'any');
  }

  private value(expression: Expression, context: Position, use: Use): void {
    const isNodes = typeOf(expression) === 'node-set';
    const trace = () => this.parts(expression, context, use);
    if (isConstant(expression) && (!isNodes || use === 'any')) {
      const scalar: Expression = isNodes
        ? { kind: 'call', name: 'boolean', args: [expression] }
        : expression;
      this.notes.behind(this.compiler.compile(scalar, use), trace);
    } else trace();
  }

  private parts(expression: Expression, context: Position, use: Use): void {
    if (typeOf(expression) === 'node-set') {
      for (const position of this.nodes(expression, context)) this.note(position, use);
    } else if (expression.kind === 'call') {
      argumentsOf(expression).forEach((arg, index) =>
        this.value(arg, context, useOfArgument(expression.name, index)),
      );
    } else {
      for (const operand of operandsOf(expression)) this.value(operand, context, useIn(expression));
    }
  }

  private note(position: Position, use: Use): void {
    this.notes.node(position);
    if (use === 'first' || use === 'nodes') this.notes.order(position);
    if (use !== 'first' && use !== 'all') return;
    for (const schema of descendantsOf(position.schema)) this.note(down(position, schema), 'nodes');
  }

  private nodes(expression: Expression, context: Position): Position[] {
    switch (expression.kind) {
      case 'union':
        return expression.operands.flatMap((operand) => this.nodes(operand, context));
      case 'filter':
        return this.nodes(expression.nodes, context).map((at) =>
          this.filtered(at, expression.predicates),
        );
      case 'path':
        return expression.steps.reduce(
          (from, step, index, steps) => this.step(from, step, steps[index + 1]),
          this.start(expression.from, context),
        );
      case 'call':
        if (expression.name === 'current') return [this.current];
        return expression.name === 'deref'
          ? expression.args.flatMap((arg) => this.deref(arg, context))
          : [];
      default:
        return [];
    }
  }

  private start(from: 'root' | 'context' | Expression, context: Position): Position[] {
    if (from === 'root')
      return upward(context)
        .slice(-1)
        .map(({ schema }) => startingAt(schema));
    return from === 'context' ? [context] : this.nodes(from, context);
  }

  private step(from: readonly Position[], step: Step, next: Step | undefined): Position[] {
    const { axis, test, predicates } = step;
    if (from.length > MOST_POSITIONS || mayUseText(step, next)) return this.giveUp();
    const reached = from.flatMap((position) => this.along(axis, position));
    return reached
      .filter(({ schema }) => passes(test, schema, this.compiler.names))
      .map((position) => this.filtered(position, predicates));
  }

  private along(axis: Step['axis'], position: Position): Position[] {
    const below = (from: Position, schemas: readonly Position['schema'][]) =>
      schemas.map((schema) => down(from, schema));
    if (axis === 'self') return [position];
    if (axis === 'child') return below(position, childrenOf(position.schema));
    if (axis === 'descendant') return below(position, descendantsOf(position.schema));
    if (axis === 'descendant-or-self') return [position, ...this.along('descendant', position)];
    if (axis === 'following' || axis === 'preceding') return this.giveUp();
    // On the way down only the last node counts, since it comes and goes with those above it.
    this.notes.node(position);
    const parent = up(position);
    if (axis === 'parent') return parent ? [parent] : [];
    if (axis === 'ancestor' || axis === 'ancestor-or-self')
      return upward(axis === 'ancestor' ? parent : position);
    const siblings = parent ? this.along('child', parent) : [];
    for (const sibling of siblings) this.notes.order(sibling);
    return siblings;
  }

  private filtered(unpinned: Position, predicates: readonly Expression[]): Position {
    const position = {
      ...unpinned,
      pins: [...unpinned.pins, ...this.pinsFor(unpinned, predicates)],
    };
    if (predicates.some(isPositional)) this.note(position, 'nodes');
    for (const conjunct of predicates.flatMap(conjunctsOf)) {
      const [condition] = conditionsIn([conjunct]);
      const column = condition && columnFor(condition, position.schema, this.compiler.names);
      const isOwnKey = column?.kind === 'leaf' && column.isKey && column.parent === position.schema;
      // A key never changes: the entry comes or goes, with the node at which the path ends.
      if (condition && isOwnKey) this.value(condition.value, position, 'all');
      else this.value(conjunct, position, 'any');
    }
    return position;
  }

  private pinsFor({ schema: anchor }: Position, predicates: readonly Expression[]): Pin[] {
    return (this.mayPin ? conditionsIn(predicates) : []).flatMap((condition) => {
      const column = columnFor(condition, anchor, this.compiler.names);
      if (!column || wayDown(anchor, column).some(({ kind }) => kind === 'list')) return [];
      const isShared = !needsOf(condition.value).current && !('value' in condition.value);
      return isShared ? [] : [{ anchor, binding: this.compiler.binding(column, condition.value) }];
    });
  }

  private deref(argument: Expression, context: Position): Position[] {
    const mayPin = this.mayPin && (isFixed(argument) || context === this.current);
    return this.nodes(argument, context).flatMap((source) => {
      this.note(source, 'first');
      return ('type' in source.schema ? membersOf(source.schema.type) : []).flatMap((type) => {
        if (type.kind === 'instance-identifier') return this.giveUp();
        if (type.kind !== 'leafref') return [];
        const pin = this.pinOfValue(type.target, argument);
        return this.targets(type.path, source).map((target) => {
          const pinned = mayPin ? { ...target, pins: [...target.pins, pin] } : target;
          // In a union, which member applies depends on whether the earlier ones are met.
          this.notes.node(pinned);
          return pinned;
        });
      });
    });
  }

  private pinOfValue(anchor: Column, value: Expression): Pin {
    return { anchor, binding: this.compiler.binding(anchor, value) };
  }

  private targets(path: XPath, source: Position): Position[] {
    return new Tracer(this.notes, referenceOf(path).compiler, source, false).nodes(
      path.expression,
      source,
    );
  }

  private giveUp(): [] {
    this.notes.anything();
    return [];
  }
}

function useIn({ kind }: Expression): Use {
  if (kind === 'and' || kind === 'or') return 'any';
  return kind === 'comparison' ? 'all' : 'first';
}

/** Text nodes are not in the schema. The step of `//` reaches them, but they have no children. */
function mayUseText({ axis, test, predicates }: Step, next: Step | undefined): boolean {
  if ('prefix' in test || axis === 'self' || axis === 'parent' || axis.startsWith('ancestor'))
    return false;
  return predicates.length > 0 || next?.axis !== 'child';
}
