import { childNamed, parentOf } from '../lookup.js';
import type { BranchSchema, DataSchema, XPath } from '../schema.js';
import { operandsOf, type Expression, type Step } from './expression.js';
import { typeOf } from './type-of.js';

type Place = BranchSchema | DataSchema;

/** Functions that ask which nodes there are, and not for their text. */
const BLIND_TO_TEXT = new Set(['boolean', 'not', 'count', 'name', 'local-name', 'namespace-uri']);

/** The schema nodes that an expression can get to from one context node. */
export class Reach {
  /** The nodes that a step leads down to. */
  readonly entered = new Set<DataSchema>();
  /** The nodes whose value is used. That of a branch is the text of all that is below it. */
  readonly valued = new Set<Place>();
  /** True if a wildcard or a rare axis leads to nodes that are not listed. */
  isPartial = false;

  constructor(
    private readonly xpath: XPath,
    private readonly current: Place,
  ) {
    this.#use(xpath.expression, current, false);
  }

  #use(expression: Expression, at: Place, asText: boolean): void {
    if (typeOf(expression) === 'node-set') {
      for (const node of this.#nodes(expression, at)) if (asText) this.valued.add(node);
      return;
    }
    const { kind } = expression;
    const isBlind =
      kind === 'call' ? BLIND_TO_TEXT.has(expression.name) : /^(?:and|or)$/.test(kind);
    for (const operand of operandsOf(expression)) this.#use(operand, at, !isBlind);
  }

  #nodes(expression: Expression, at: Place): Place[] {
    const operands = () => operandsOf(expression).flatMap((operand) => this.#nodes(operand, at));
    if (expression.kind === 'filter') return this.#filtered(operands(), expression.predicates);
    if (expression.kind === 'call') {
      if (expression.name === 'current') return [this.current];
      return expression.name === 'deref' ? operands().flatMap((node) => this.#deref(node)) : [];
    }
    if (expression.kind !== 'path') return operands();
    const { from, steps } = expression;
    const start = typeof from === 'string' ? [from === 'root' ? rootOf(at) : at] : operands();
    return steps.reduce((nodes, step) => {
      const reached = new Set(nodes.flatMap((node) => this.#step(node, step) ?? []));
      return this.#filtered([...reached], step.predicates);
    }, start);
  }

  #filtered(nodes: Place[], predicates: readonly Expression[]): Place[] {
    for (const node of nodes) for (const predicate of predicates) this.#use(predicate, node, false);
    return nodes;
  }

  #deref(node: Place): Place[] {
    this.valued.add(node);
    if ('type' in node && node.type.kind === 'leafref') return [node.type.target];
    this.isPartial = true;
    return [];
  }

  #step(from: Place, { axis, test }: Step): Place | undefined {
    if (axis === 'self') return from;
    if (axis === 'parent') return parentOf(from);
    if (axis !== 'child' || test.kind !== 'name') {
      this.isPartial = true;
      return undefined;
    }
    const { prefixes, nodeModule } = this.xpath;
    const module = prefixes.get(test.prefix ?? '') ?? nodeModule;
    const child = 'children' in from ? childNamed(from, module.name, test.name) : undefined;
    if (child) this.entered.add(child);
    return child;
  }
}

function rootOf(node: Place): Place {
  const parent = parentOf(node);
  return parent ? rootOf(parent) : node;
}
