import type { Paced } from '../../../base/index.js';
import type {
  BranchSchema,
  DataSchema,
  LeafSchema,
  ListSchema,
} from '../../../models/yang/index.js';
import type { PathStep } from '../../path.js';
import { NetconfError } from '../../refusal.js';
import { entryKey, keysOf } from '../../structure/entry-key.js';
import { Pace } from '../../structure/pace.js';
import {
  type BranchEdit,
  type EditNode,
  isRemoval,
  isWrite,
  type NodeOperation,
} from '../edit-node.js';
import type { ErrorLog } from '../error-log.js';
import { WholeNode } from '../whole-node.js';
import { checkCases } from './check-cases.js';
import type { EditSource, Leaf, SourceNode } from './edit-source.js';
import { elementFault, Fault } from './fault.js';
import { type Instructions, readInstructions } from './instructions.js';
import { PlainEntries } from './plain-entries.js';
import { isConfiguration, type ReadingRules } from './reading-rules.js';
import { storedValue } from './row-status.js';
import { nodeOf, Siblings } from './siblings.js';

export interface BuildContext {
  readonly rules: ReadingRules;
  readonly log: ErrorLog;
  /** Leads to the node whose children the document holds, if that is not the root. */
  readonly above?: readonly PathStep[];
  /** One of those children that has been named already, so that it may leave out its keys. */
  readonly entry?: PathStep | undefined;
}

/**
 * Reads a document in any encoding as an edit, and decides what it means: operations, RowStatus,
 * repeated nodes and the cases of a choice. A whole configuration is an edit of an empty tree.
 */
export class EditBuilder<Node extends SourceNode, Top extends SourceNode> {
  private readonly pace = new Pace();
  private readonly rules: ReadingRules;
  private readonly isConfiguration: boolean;
  private readonly plainEntries: PlainEntries<Node>;
  /** The way to the node that is being read. */
  private readonly path: PathStep[];

  constructor(
    private readonly source: EditSource<Node, Top>,
    private readonly context: BuildContext,
  ) {
    this.rules = context.rules;
    this.isConfiguration = isConfiguration(context.rules);
    this.plainEntries = new PlainEntries(source, this.isConfiguration);
    this.path = [...(context.above ?? [])];
  }

  *build(top: Top, schema: BranchSchema, operation: NodeOperation): Paced<BranchEdit> {
    try {
      return yield* this.branch(top, schema, operation, this.path.at(-1)?.keys ?? []);
    } catch (thrown) {
      throw this.located(thrown, top);
    }
  }

  private located(thrown: unknown, node: SourceNode): unknown {
    if (!(thrown instanceof Fault)) return thrown;
    const { tag, message, info, appTag } = thrown;
    const path = this.path.length > 0 ? [...this.path] : undefined;
    const type = this.rules.purpose === 'parameters' ? 'protocol' : 'application';
    return new NetconfError(tag, message, { type, path, info, appTag, line: node.line });
  }

  private *branch(
    parent: Node | Top,
    schema: BranchSchema,
    operation: NodeOperation,
    keys: readonly string[],
  ): Paced<BranchEdit> {
    const siblings = new Siblings(schema, keys, operation, this.rules);
    const depth = this.path.length;
    for (const node of this.source.childrenOf(parent, schema)) {
      let steps = 1;
      try {
        const child = this.schemaOf(schema, node);
        if (child !== undefined) {
          this.path.push({ schema: child });
          const plain = child.kind === 'list' ? this.plainEntry(node, child, operation) : undefined;
          if (plain) steps += this.plainEntries.nodes;
          if (child.kind === 'leaf') this.leaf(node, child, siblings);
          else siblings.add(plain ?? (yield* this.node(node, child, operation)));
          this.path.pop();
        }
      } catch (thrown) {
        this.context.log.report(this.located(thrown, node));
        siblings.skip(this.path.splice(depth)[0]);
      }
      if (this.pace.isDue(steps)) yield;
    }
    const edit = siblings.toEdit();
    if (siblings.repeats && this.rules.purpose === 'edit') yield* siblings.repeats.check(this.pace);
    if (schema.choices.length > 0) checkCases(edit);
    return edit;
  }

  /** Undefined for a node that is to be left out. */
  private schemaOf(parent: BranchSchema, node: Node): DataSchema | undefined {
    const found = this.source.findSchema(parent, node);
    if (found === undefined) {
      const fault = this.source.faultOfUnknown(parent, node);
      if (fault) throw fault;
      return undefined;
    }
    if (found.config || !this.isConfiguration) return found;
    if (this.rules.skipsState?.()) return undefined;
    const message = `${found.name} is state data, which cannot be configured; leave it out`;
    throw elementFault('unknown-element', found.name, message);
  }

  private instructions(node: Node, schema: DataSchema, operation: NodeOperation): Instructions {
    const { source } = this;
    const attributes = source.attributesOf(node, schema);
    if (attributes === undefined) return { operation };
    return readInstructions(attributes, schema, operation, this.rules, {
      names: source.namesAt(node),
      ofNode: (leaf) => this.value(node, leaf),
      parse: (leaf, text) => source.valueInAttribute(node, leaf, text),
    });
  }

  private value(node: Node, leaf: Leaf): string {
    const value = this.source.valueOf(node, leaf);
    return this.isConfiguration ? storedValue(leaf, value) : value;
  }

  private leaf(node: Node, schema: LeafSchema, siblings: Siblings): void {
    const instructions = this.instructions(node, schema, siblings.operation);
    // Keys have been read. The value of a leaf that is being deleted is often left out.
    const needsValue = !schema.isKey && !isRemoval(instructions.operation);
    siblings.addLeaf(schema, instructions, needsValue ? this.value(node, schema) : undefined);
  }

  private plainEntry(node: Node, list: ListSchema, operation: NodeOperation): EditNode | undefined {
    const entry = isWrite(operation) ? this.plainEntries.read(node, list) : undefined;
    if (entry === undefined) return undefined;
    const keys = keysOf(entry);
    this.path[this.path.length - 1] = { schema: list, keys };
    return new WholeNode(list, entryKey(list, keys), operation, entry);
  }

  private *node(
    node: Node,
    schema: Exclude<DataSchema, LeafSchema>,
    inherited: NodeOperation,
  ): Paced<EditNode> {
    let keys: string[] = [];
    let key = '';
    if (schema.kind === 'list' || schema.kind === 'leaf-list') {
      keys = schema.kind === 'list' ? yield* this.keys(node, schema) : [this.value(node, schema)];
      key = entryKey(schema, keys);
      this.path[this.path.length - 1] = { schema, keys };
    }
    const instructions = this.instructions(node, schema, inherited);
    if (schema.kind === 'leaf-list') return nodeOf(schema, key, instructions, keys[0]);
    if (schema.kind === 'list' || schema.kind === 'container') {
      const { operation, value, children } = yield* this.branch(
        node,
        schema,
        instructions.operation,
        keys,
      );
      return nodeOf(schema, key, { operation, modifiers: instructions.modifiers }, value, children);
    }
    const content = yield* this.source.anyContentOf(node, schema, this.pace);
    return nodeOf(schema, key, instructions, content);
  }

  /** Keys are read first, wherever they stand, since every error below them names them. */
  private *keys(entry: Node, list: ListSchema): Paced<string[]> {
    const keys = list.keys.map((): string | undefined => undefined);
    let missing = keys.length;
    let stranger: Node | undefined;
    for (const node of this.source.childrenOf(entry, list)) {
      if (missing === 0) break;
      const schema = this.source.findSchema(list, node);
      if (schema?.kind === 'leaf' && schema.isKey && keys[schema.slot] === undefined) {
        this.path.push({ schema });
        keys[schema.slot] = this.source.valueOf(node, schema);
        this.path.pop();
        missing--;
      } else if (schema === undefined) stranger ??= node;
      if (this.pace.isDue()) yield;
    }
    const absent = missing > 0 ? list.keys[keys.indexOf(undefined)] : undefined;
    if (absent === undefined) return keys as string[];
    const named = this.context.entry?.schema === list ? this.context.entry.keys : undefined;
    if (named) return named.map((value, index) => keys[index] ?? value);
    // A mistyped key is better told as such than as a missing one.
    if (stranger !== undefined) this.schemaOf(list, stranger);
    const message = `an entry of ${list.name} lacks its key ${absent.name}; add it`;
    throw elementFault('missing-element', absent.name, message);
  }
}
