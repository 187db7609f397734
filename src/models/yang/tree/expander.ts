import { interned } from '../../../base/text/strings.js';
import type { Definitions } from '../definitions/definitions.js';
import { memo } from '../../../base/util/memo.js';
import { NONE } from '../../../base/util/none.js';
import { enter } from '../resolver.js';
import type { Module } from '../schema.js';
import { all, type Statement, wordsOf } from '../syntax/statement.js';
import { findTarget, stepsOf } from './find-target.js';
import { describe, keyOf, type Node, type Parent } from './node.js';
import { refine } from './properties.js';

const DATA_KEYWORDS = 'container list leaf leaf-list anydata anyxml choice';
const NODE_KEYWORDS = new Set(wordsOf(`${DATA_KEYWORDS} case rpc action notification`));
const AUGMENTABLE = new Set(wordsOf('container list choice case input output notification'));

/** Where statements become nodes. */
export interface Site {
  readonly parent: Parent;
  /** The module whose namespace the nodes take. */
  readonly module: Module;
  readonly placedBy: readonly Statement[];
}

/** Turns statements into nodes, writing out each `uses`. */
export class Expander {
  readonly usedGroupings = new Set<Statement>();
  readonly #groupings = new Map<Statement, Statement | null>();
  readonly #expanding: Statement[] = [];

  constructor(private readonly definitions: Definitions) {}

  /** Returns the nodes that `statements` add to the site's parent. */
  expand(statements: readonly Statement[], site: Site): Node[] {
    const nodes: Node[] = [];
    for (const statement of statements) {
      this.definitions.problems.spend(statement, 1);
      if (statement.keyword === 'uses')
        for (const node of this.#use(statement, site)) nodes.push(node);
      else if (NODE_KEYWORDS.has(statement.keyword)) nodes.push(this.#define(statement, site));
    }
    return nodes;
  }

  expandGrouping(grouping: Statement, site: Site): Node[] {
    if (!enter(this.#expanding, grouping, this.definitions.problems)) return [];
    this.usedGroupings.add(grouping);
    const nodes = this.expand(grouping.children, site);
    this.#expanding.pop();
    return nodes;
  }

  /** RFC 7950 7.17. */
  augment(target: Node, augment: Statement, module: Module): Node[] {
    if (AUGMENTABLE.has(target.keyword)) {
      return this.expand(augment.children, { parent: target, module, placedBy: [augment] });
    }
    const message = `${describe(target)} cannot be augmented; the target must be one of: ${[...AUGMENTABLE].join(', ')}`;
    this.definitions.problems.error(augment, message);
    return [];
  }

  #use(uses: Statement, site: Site): Node[] {
    const { names, problems } = this.definitions;
    const grouping = memo(this.#groupings, uses, () => names.find('grouping', uses) ?? null);
    if (!grouping) return [];
    problems.spend(uses, uses.children.length);
    const nodes = this.expandGrouping(grouping, { ...site, placedBy: [...site.placedBy, uses] });

    for (const augment of shallowestFirst(all(uses.children, 'augment'))) {
      const target = this.#targetIn(uses, augment, site);
      if (target) this.augment(target, augment, site.module);
    }
    for (const statement of all(uses.children, 'refine')) {
      const target = this.#targetIn(uses, statement, site);
      if (target) refine(target, statement, problems);
    }
    return nodes;
  }

  #targetIn(uses: Statement, change: Statement, site: Site): Node | undefined {
    const top = findTarget(site, change, this.definitions, stepsOf(change.argument)[0]);
    if (top?.placedBy.includes(uses)) return findTarget(site, change, this.definitions);
    const message =
      top &&
      `${change.keyword} names ${describe(top)}, which is not from grouping ${uses.argument}`;
    if (message) this.definitions.problems.error(change, message);
    return undefined;
  }

  #define(statement: Statement, site: Site): Node {
    const { keyword, children } = statement;
    const { module } = site;
    if (site.parent.keyword === 'choice' && keyword !== 'case') {
      // A node directly in a choice is a case of its own (RFC 7950 7.9.2).
      const shorthand = this.#add({ ...statement, keyword: 'case', children: [] }, site);
      this.#define(statement, { parent: shorthand, module, placedBy: [] });
      return shorthand;
    }
    const node = this.#add(statement, site);
    const inside = { parent: node, module, placedBy: NONE };
    if (keyword !== 'rpc' && keyword !== 'action') this.expand(children, inside);
    else
      for (const direction of ['input', 'output'])
        this.#defineParameters(direction, statement, inside);
    return node;
  }

  /** Input and output can be augmented even where they are not written. */
  #defineParameters(keyword: string, operation: Statement, site: Site): void {
    const [written = { ...operation, keyword, children: [] }] = all(operation.children, keyword);
    this.#define({ ...written, argument: keyword }, site);
  }

  #add(statement: Statement, { parent, module, placedBy }: Site): Node {
    const { problems } = this.definitions;
    const { keyword, argument: name, children: properties } = statement;
    const depth = parent.depth + 1;
    problems.checkNesting(statement, depth, 'nodes');
    const node = {
      keyword,
      name: interned(name),
      depth,
      children: undefined,
      module,
      parent,
      statement,
      placedBy,
      properties,
      supported: true,
    };
    const key = keyOf(module, name);
    const other = (parent.children ??= new Map<string, Node>()).get(key);
    if (other) problems.error(placedBy[0] ?? statement, nameClash(node, other));
    else parent.children.set(key, node);
    return node;
  }
}

export function nameClash(node: Node, { keyword, statement: { file, line } }: Node): string {
  return `${describe(node)} has the same name as the ${keyword} at ${file}:${line}; rename one`;
}

/** An augment may target what another adds, and then has the longer path. */
export function shallowestFirst(augments: readonly Statement[]): Statement[] {
  return augments.toSorted((a, b) => stepsOf(a.argument).length - stepsOf(b.argument).length);
}
