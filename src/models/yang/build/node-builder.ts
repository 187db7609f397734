import type { Definitions } from '../definitions/definitions.js';

import { NONE, type Mutable } from '../../../base/index.js';
import type {
  CaseSchema,
  ChoiceSchema,
  ContainerSchema,
  DataSchema,
  LeafSchema,
  ListSchema,
  OperationSchema,
  YangType,
} from '../schema.js';
import { first } from '../syntax/statement.js';
import { nameClash } from '../tree/expander.js';
import {
  childrenOf,
  describe,
  isNode,
  isServed,
  Siblings,
  type Node,
  type Parent,
} from '../tree/node.js';
import { defaultCaseOf } from './default-case.js';
import { type BranchSource, LazyBranch } from './lazy-branch.js';
import { keysOf, mendKeys, uniqueOf } from './list-constraints.js';
import type { Contents, Inherited, OpenLeaf, OpenLeaves, Place } from './place.js';
import { ifFeaturesOf, saysMandatory, Traits } from './traits.js';

const UNTYPED: YangType = { kind: 'empty', typedefs: [] };

/** Builds the typed children of one branch. Types and defaults come later, since they need other nodes. */
export class NodeBuilder {
  readonly openLeaves: OpenLeaves = new Map();
  /** The nodes that features and deviations rule out, for as long as someone wants to know. */
  unserved: Node[] | undefined;
  readonly #traits: Traits;

  constructor(
    private readonly definitions: Definitions,
    private readonly compiler: BranchSource['compiler'],
  ) {
    this.#traits = new Traits(definitions);
  }

  contentsOf(parent: Parent, place: Place): Contents {
    const { contents } = place;
    const list = place.parent.kind === 'list' && isNode(parent) ? parent : undefined;
    if (list && this.definitions.problems.isLenient) mendKeys(list, place, this.definitions);
    for (const node of this.#served(parent)) this.#add(node, place);
    if (list) {
      contents.keys = keysOf(list, place, this.definitions);
      contents.unique = uniqueOf(list, contents, this.definitions);
      for (const key of contents.keys as Mutable<LeafSchema>[]) key.isKey = true;
      contents.children = [...new Set([...contents.keys, ...contents.children])];
    }
    contents.children.forEach((child: Mutable<DataSchema>, slot) => (child.slot = slot));
    return contents;
  }

  #served(parent: Parent): Node[] {
    const served = [];
    for (const node of childrenOf(parent)) {
      if (isServed(node, this.definitions.features)) served.push(node);
      else this.unserved?.push(node);
    }
    return served;
  }

  #add(node: Node, around: Place): void {
    const other = around.taken.add(node);
    if (other) {
      this.#leaveOut(node, nameClash(node, other));
      return;
    }
    const place = this.#traits.of(node, around);
    const { keyword } = node;
    if (keyword === 'choice') this.#addChoice(node, place);
    else if (keyword === 'case')
      this.#leaveOut(node, `${describe(node)} can only be added to a choice`);
    else if (keyword === 'rpc' || keyword === 'action') this.#addOperation(node, place);
    else if (keyword === 'notification') this.#addNotification(node, place);
    else if (keyword !== 'list' || this.#canHaveEntries(node, place))
      this.#addData(this.#dataNode(node, place), place.contents);
  }

  /** Entries of configuration are told apart by their keys alone. */
  #canHaveEntries(list: Node, place: Place): boolean {
    if (!place.config) return true;
    if (first(list.properties, 'key')) {
      return !this.definitions.problems.isLenient || mendKeys(list, place, this.definitions);
    }
    this.#leaveOut(list, `${describe(list)} is configuration, so it needs a key`);
    return !this.definitions.problems.isLenient;
  }

  #addData(schema: DataSchema, { children, childrenNamed }: Contents): void {
    children.push(schema);
    // Made at its exact size, since a name is next to never shared.
    childrenNamed.set(schema.name, childrenNamed.get(schema.name)?.concat(schema) ?? [schema]);
  }

  #dataNode(node: Node, place: Place): DataSchema {
    if (node.keyword === 'container') return this.#container(node, place);
    if (node.keyword === 'list') return this.#list(node, place);
    const mandatory = saysMandatory(node);
    if (node.keyword === 'leaf') {
      const own = { type: UNTYPED, mandatory, default: undefined, isKey: false };
      return this.#keep(node, Object.assign(this.#traits.data('leaf', node, place), own));
    }
    if (node.keyword === 'leaf-list') {
      const own = { type: UNTYPED, defaults: NONE, ...this.#traits.repeats(node) };
      return this.#keep(node, Object.assign(this.#traits.data('leaf-list', node, place), own));
    }
    const kind = node.keyword === 'anydata' ? 'anydata' : 'anyxml';
    return Object.assign(this.#traits.data(kind, node, place), { mandatory });
  }

  #keep(node: Node, leaf: OpenLeaf): DataSchema {
    this.openLeaves.set(leaf, node);
    return leaf;
  }

  #sourceOf(node: Node, { config, status, inMessage, inKeylessList }: Inherited): BranchSource {
    const inherited = { config, status, inMessage, inKeylessList };
    return { node, inherited, compiler: this.compiler };
  }

  #container(node: Node, place: Place): ContainerSchema {
    const presence = first(node.properties, 'presence') !== undefined;
    const fields = Object.assign(this.#traits.data('container', node, place), { presence });
    return LazyBranch.of(this.#sourceOf(node, place), fields);
  }

  #list(node: Node, place: Place): ListSchema {
    const inKeylessList = place.inKeylessList || !first(node.properties, 'key');
    const fields = Object.assign(
      this.#traits.data('list', node, place),
      this.#traits.repeats(node),
    );
    return LazyBranch.of(this.#sourceOf(node, { ...place, inKeylessList }), fields);
  }

  #addChoice(node: Node, place: Place): void {
    const { config, when, lostWhen, within } = place;
    const { name, module } = node;
    const choice: Mutable<ChoiceSchema> = {
      name,
      module,
      config,
      mandatory: saysMandatory(node),
      when,
      lostWhen,
      ifFeatures: ifFeaturesOf(node),
      cases: [],
      defaultCase: undefined,
      within,
    };
    place.contents.choices = [...place.contents.choices, choice];
    const defaultCase = defaultCaseOf(node, this.definitions);
    choice.cases = this.#served(node).map((child) => {
      const built = this.#case(child, choice, this.#traits.of(child, place));
      if (child === defaultCase) choice.defaultCase = built;
      return built;
    });
  }

  #case(node: Node, choice: ChoiceSchema, place: Place): CaseSchema {
    const built: Mutable<CaseSchema> = {
      name: node.name,
      choice,
      ifFeatures: ifFeaturesOf(node),
      when: place.when,
      nodes: [],
    };
    const start = place.contents.children.length;
    const inside = { ...place, within: [...place.within, built] };
    for (const child of this.#served(node)) this.#add(child, inside);
    built.nodes = place.contents.children.slice(start);
    return built;
  }

  #addOperation(node: Node, place: Place): void {
    if (!this.#mayHoldMessage(node, place)) return;
    const operation = {
      kind: 'operation',
      ...this.#traits.named(node, place),
    } as Mutable<OperationSchema>;
    for (const child of childrenOf(node)) {
      const kind = child.keyword === 'input' ? 'input' : 'output';
      const served = child.supported
        ? child
        : { ...child, children: new Siblings(), isChanged: true };
      const own = { kind, operation, must: this.#traits.must(child) } as const;
      operation[kind] = LazyBranch.of(this.#messageSource(served, place), own);
    }
    place.contents.operations = [...place.contents.operations, operation];
  }

  #addNotification(node: Node, place: Place): void {
    if (!this.#mayHoldMessage(node, place)) return;
    const own = { kind: 'notification', must: this.#traits.must(node) } as const;
    const named = this.#traits.named(node, place);
    const notification = LazyBranch.of(this.#messageSource(node, place), { ...own, ...named });
    place.contents.notifications = [...place.contents.notifications, notification];
  }

  #messageSource(node: Node, place: Place): BranchSource {
    return this.#sourceOf(node, { ...place, config: false, inMessage: true });
  }

  /** RFC 7950 7.15 and 7.16. */
  #mayHoldMessage(node: Node, place: Place): boolean {
    const where = whereMisplaced(node, place);
    if (where !== undefined) this.#leaveOut(node, `${describe(node)} cannot be ${where}`);
    else if (place.inKeylessList) {
      const message = `${describe(node)} is of no use inside a list that has no key`;
      this.definitions.problems.warning(node.statement, message);
    }
    return where === undefined;
  }

  #leaveOut({ statement }: Node, message: string): void {
    this.definitions.problems.error(statement, message, 'node');
  }
}

function whereMisplaced({ keyword }: Node, place: Place): string | undefined {
  if (place.inMessage) return 'inside an rpc, action or notification';
  if (place.within.length > 0) return 'directly in a case';
  const isTopAction = keyword === 'action' && place.parent.kind === 'root';
  return isTopAction ? 'at the top level; make it an rpc' : undefined;
}
