import { interned, memo, NONE } from '../../../base/index.js';
import type { Definitions } from '../definitions/definitions.js';
import { enter } from '../resolver.js';
import type { Module } from '../schema.js';
import { all, changed, type Statement, wordsOf } from '../syntax/statement.js';
import { findTarget, stepsOf, targetToChange } from './find-target.js';
import { childrenOf, describe, type Node, Siblings } from './node.js';
import { refine } from './properties.js';

const DATA_KEYWORDS = 'container list leaf leaf-list anydata anyxml choice';
const NODE_KEYWORDS = new Set(wordsOf(`${DATA_KEYWORDS} case rpc action notification`));
const AUGMENTABLE = new Set(wordsOf('container list choice case input output notification'));

/** Where statements become nodes. */
export interface Site extends Pick<Node, 'parent' | 'placedBy' | 'groupings'> {
  /** The module whose namespace the nodes take. */
  readonly module: Module;
}

/** Turns statements into nodes, writing out each `uses`. A node's children wait until asked for. */
export class Expander {
  readonly usedGroupings = new Set<Statement>();
  readonly #names = new Map<string, string>();

  constructor(private readonly definitions: Definitions) {}

  /** Returns the nodes that `statements` add to the site's parent. */
  expand(statements: readonly Statement[], site: Site, nodes: Node[] = []): Node[] {
    if (statements[0]) this.definitions.problems.spend(statements[0], statements.length);
    for (const statement of statements) {
      if (statement.keyword === 'uses') this.#use(statement, site, nodes);
      else if (NODE_KEYWORDS.has(statement.keyword)) nodes.push(this.#define(statement, site));
    }
    return nodes;
  }

  /** Makes the children of `node`. */
  open(node: Node): Siblings {
    const { keyword, statement, module, groupings } = node;
    node.children = new Siblings();
    const inside = { parent: node, module, placedBy: NONE, groupings };
    if (keyword === 'rpc' || keyword === 'action') {
      this.#defineParameters('input', statement, inside);
      this.#defineParameters('output', statement, inside);
    } else this.expand(statement.children, inside);
    return node.children;
  }

  expandGrouping(grouping: Statement, site: Site, nodes?: Node[]): void {
    const groupings = [...site.groupings];
    if (!enter(groupings, grouping, this.definitions.problems, 'node')) return;
    this.usedGroupings.add(grouping);
    this.expand(grouping.children, { ...site, groupings }, nodes);
  }

  /** RFC 7950 7.17. */
  augment(target: Node, augment: Statement, site: Pick<Site, 'module' | 'groupings'>): Node[] {
    if (AUGMENTABLE.has(target.keyword)) {
      return this.expand(augment.children, { ...site, parent: target, placedBy: [augment] });
    }
    const message = `${describe(target)} cannot be augmented; the target must be one of: ${[...AUGMENTABLE].join(', ')}`;
    this.definitions.problems.error(augment, message, 'node');
    return [];
  }

  #use(uses: Statement, site: Site, nodes: Node[]): void {
    const { names, problems } = this.definitions;
    const grouping = names.groupingOf(uses);
    if (!grouping) return;
    problems.spend(uses, uses.children.length);
    this.expandGrouping(grouping, { ...site, placedBy: [...site.placedBy, uses] }, nodes);
    if (uses.children.length === 0) return;

    for (const augment of shallowestFirst(all(uses.children, 'augment'))) {
      const target = this.#targetIn(uses, augment, site);
      if (target) this.augment(target, augment, site);
    }
    for (const statement of all(uses.children, 'refine')) {
      const target = this.#targetIn(uses, statement, site);
      if (target) refine(target, statement, problems);
    }
  }

  #targetIn(uses: Statement, change: Statement, site: Site): Node | undefined {
    const top = findTarget(site, change, this.definitions, stepsOf(change.argument)[0]);
    if (!top) return undefined;
    if (!top.placedBy.includes(uses)) {
      const message = `${change.keyword} names ${describe(top)}, which is not from grouping ${uses.argument}`;
      this.definitions.problems.error(change, message, 'nothing');
    }
    return targetToChange(site, change, this.definitions);
  }

  #define(statement: Statement, site: Site): Node {
    if (site.parent.keyword !== 'choice' || statement.keyword === 'case') {
      return this.#add(statement, site);
    }
    // A node directly in a choice is a case of its own (RFC 7950 7.9.2).
    const shorthand = this.#add(changed(statement, { keyword: 'case', children: NONE }), site);
    this.#add(statement, { ...site, parent: shorthand, placedBy: NONE });
    return shorthand;
  }

  /** Input and output can be augmented even where they are not written. */
  #defineParameters(keyword: string, operation: Statement, site: Site): void {
    const [written = changed(operation, { keyword, children: NONE })] = all(
      operation.children,
      keyword,
    );
    this.#add(changed(written, { argument: keyword }), site);
  }

  #add(statement: Statement, { parent, module, placedBy, groupings }: Site): Node {
    const { problems } = this.definitions;
    const { keyword, argument, children: properties } = statement;
    const depth = parent.depth + 1;
    problems.checkNesting(statement, depth, 'nodes');
    const node = {
      keyword,
      name: memo(this.#names, argument, interned),
      depth,
      children: undefined,
      expander: this,
      module,
      parent,
      statement,
      placedBy,
      groupings,
      properties,
      supported: true,
      isChanged: false,
    };
    const other = childrenOf(parent).add(node);
    if (other) problems.error(placedBy[0] ?? statement, nameClash(node, other), 'node');
    return node;
  }
}

export function nameClash(node: Node, { keyword, statement: { file, line } }: Node): string {
  return `${describe(node)} has the same name as the ${keyword} at ${file}:${line}; rename one`;
}

/** An augment may target what another adds, and then has the longer path. */
export function shallowestFirst(augments: readonly Statement[]): Statement[] {
  return augments
    .map((augment) => ({ augment, depth: stepsOf(augment.argument).length }))
    .sort((a, b) => a.depth - b.depth)
    .map(({ augment }) => augment);
}
