import type { Definitions } from '../definitions/definitions.js';

import type { Mutable } from '../../../base/util/mutable.js';
import { NONE } from '../../../base/util/none.js';
import type {
  CaseSchema,
  ChoiceSchema,
  ContainerSchema,
  DataSchema,
  LeafSchema,
  ListSchema,
  NotificationSchema,
  OperationSchema,
  ParametersSchema,
  RootSchema,
  YangType,
} from '../schema.js';
import { first } from '../syntax/statement.js';
import { nameClash } from '../tree/expander.js';
import { childrenOf, describe, isServed, keyOf, type Node, type Parent } from '../tree/node.js';
import { defaultCaseOf } from './default-case.js';
import { keysOf, uniqueOf } from './list-constraints.js';
import { type Contents, emptyContents, type OpenLeaf, type Place, placeIn } from './place.js';
import { saysMandatory, Traits } from './traits.js';

const UNTYPED: YangType = { kind: 'empty', typedefs: [] };

/** Builds the schema's typed nodes. Types and defaults come later, since they need the whole tree. */
export class NodeBuilder {
  readonly leaves = new Map<Node, OpenLeaf>();
  readonly #traits: Traits;

  constructor(private readonly definitions: Definitions) {
    this.#traits = new Traits(definitions);
  }

  buildRoot(top: Parent): RootSchema {
    const contents = emptyContents();
    const root: RootSchema = { kind: 'root', ...contents };
    const traits = {
      config: true,
      status: 'current',
      inMessage: false,
      inKeylessList: false,
    } as const;
    this.#fill(top, placeIn(root, contents, traits));
    return root;
  }

  #fill(parent: Parent, place: Place): void {
    for (const node of this.#served(parent)) this.#add(node, place);
    assignSlots(place.contents);
  }

  #served(parent: Parent): Node[] {
    return [...childrenOf(parent)].filter((node) => isServed(node, this.definitions.features));
  }

  #add(node: Node, around: Place): void {
    const key = keyOf(node.module, node.name);
    const other = around.taken.get(key);
    if (other) this.#fail(node, nameClash(node, other));
    around.taken.set(key, node);
    const place = this.#traits.of(node, around);
    const { keyword } = node;
    if (keyword === 'choice') this.#addChoice(node, place);
    else if (keyword === 'case')
      this.#fail(node, `${describe(node)} can only be added to a choice`);
    else if (keyword === 'rpc' || keyword === 'action') this.#addOperation(node, place);
    else if (keyword === 'notification') this.#addNotification(node, place);
    else this.#addData(this.#dataNode(node, place), place.contents);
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
    this.leaves.set(node, leaf);
    return leaf;
  }

  #container(node: Node, place: Place): ContainerSchema {
    const contents = emptyContents();
    const presence = first(node.properties, 'presence') !== undefined;
    const container = Object.assign(this.#traits.data('container', node, place), contents, {
      presence,
    });
    this.#fill(node, placeIn(container, contents, place));
    return container;
  }

  #list(node: Node, place: Place): ListSchema {
    const contents = emptyContents();
    const own = { keys: NONE, unique: NONE, ...this.#traits.repeats(node) };
    const list: Mutable<ListSchema> = Object.assign(
      this.#traits.data('list', node, place),
      contents,
      own,
    );
    const inKeylessList = place.inKeylessList || !first(node.properties, 'key');
    this.#fill(node, placeIn(list, contents, { ...place, inKeylessList }));
    list.keys = keysOf(node, list, this.leaves, this.definitions);
    list.unique = uniqueOf(node, this.leaves, this.definitions);
    for (const key of list.keys as Mutable<LeafSchema>[]) key.isKey = true;
    list.children = [...new Set([...list.keys, ...contents.children])];
    assignSlots(list);
    return list;
  }

  #addChoice(node: Node, place: Place): void {
    const { config, when, within } = place;
    const { name, module } = node;
    const choice: Mutable<ChoiceSchema> = {
      name,
      module,
      config,
      mandatory: saysMandatory(node),
      when,
      cases: [],
      defaultCase: undefined,
      within,
    };
    place.contents.choices.push(choice);
    const defaultCase = defaultCaseOf(node, this.definitions);
    choice.cases = this.#served(node).map((child) => {
      const built = this.#case(child, choice, this.#traits.of(child, place));
      if (child === defaultCase) choice.defaultCase = built;
      return built;
    });
  }

  #case(node: Node, choice: ChoiceSchema, place: Place): CaseSchema {
    const built: Mutable<CaseSchema> = { name: node.name, choice, when: place.when, nodes: [] };
    const start = place.contents.children.length;
    const inside = { ...place, within: [...place.within, built] };
    for (const child of this.#served(node)) this.#add(child, inside);
    built.nodes = place.contents.children.slice(start);
    return built;
  }

  #addOperation(node: Node, place: Place): void {
    this.#checkMessagePlace(node, place);
    const operation = {
      kind: 'operation',
      ...this.#traits.named(node, place),
    } as Mutable<OperationSchema>;
    for (const child of childrenOf(node)) {
      const kind = child.keyword === 'input' ? 'input' : 'output';
      const contents = emptyContents();
      const parameters: ParametersSchema = {
        kind,
        operation,
        must: this.#traits.must(child),
        ...contents,
      };
      operation[kind] = parameters;
      if (child.supported) this.#fill(child, placeIn(parameters, contents, inMessage(place)));
    }
    place.contents.operations.push(operation);
  }

  #addNotification(node: Node, place: Place): void {
    this.#checkMessagePlace(node, place);
    const contents = emptyContents();
    const notification: NotificationSchema = {
      kind: 'notification',
      ...this.#traits.named(node, place),
      must: this.#traits.must(node),
      ...contents,
    };
    this.#fill(node, placeIn(notification, contents, inMessage(place)));
    place.contents.notifications.push(notification);
  }

  /** RFC 7950 7.15 and 7.16. */
  #checkMessagePlace(node: Node, place: Place): void {
    const fail = (where: string): void => this.#fail(node, `${describe(node)} cannot be ${where}`);
    if (place.inMessage) fail('inside an rpc, action or notification');
    else if (place.within.length > 0) fail('directly in a case');
    else if (node.keyword === 'action' && place.parent.kind === 'root')
      fail('at the top level; make it an rpc');
    else if (place.inKeylessList)
      this.definitions.problems.warning(
        node.statement,
        `${describe(node)} is of no use inside a list that has no key`,
      );
  }

  #fail({ statement }: Node, message: string): void {
    this.definitions.problems.error(statement, message);
  }
}

function inMessage(place: Place): Place {
  return { ...place, config: false, inMessage: true };
}

function assignSlots({ children }: Contents | ListSchema): void {
  children.forEach((child: Mutable<DataSchema>, slot) => (child.slot = slot));
}
