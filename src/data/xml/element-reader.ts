import { quoted } from '../../text/printable.js';
import type { Work } from '../../work/work.js';
import type { XmlElement } from '../../xml/element.js';
import { isBlank } from '../../xml/query.js';
import type {
  BranchSchema,
  DataSchema,
  LeafSchema,
  ListSchema,
  Schema,
} from '../../yang/schema.js';
import {
  type BranchEdit,
  type EditNode,
  isRemoval,
  isWrite,
  type NodeOperation,
} from '../edit/edit-node.js';
import type { ErrorLog } from '../edit/error-log.js';
import { NetconfError } from '../netconf-error.js';
import { keyOfStep } from '../nodes.js';
import type { PathStep } from '../path.js';
import { emptyBranch, fitted } from '../structure/branch-builder.js';
import type { Child } from '../structure/children.js';
import { entryKey } from '../structure/entry-key.js';
import { Pace } from '../structure/pace.js';
import { checkCases, checkRepeats } from './check-siblings.js';
import { elementFault, Fault, givenTwice } from './fault.js';
import { readAny } from './read-any.js';
import { type Instructions, readAttributes } from './read-attributes.js';
import { isConfiguration, type ReadingRules } from './reading-rules.js';
import { destroysRow } from './row-status.js';
import { findSchema, schemaOfElement } from './schema-of-element.js';
import { ValueReader } from './value-reader.js';

export type Content = Pick<XmlElement, 'name' | 'children' | 'text' | 'line'>;

/** What has been read of one element's children. */
interface Siblings {
  operation: NodeOperation;
  readonly slots: (string | undefined)[];
  readonly nodes: EditNode[];
  /** By slot, the leaves that have been met. */
  readonly met: boolean[];
  destroysRow: boolean;
}

const NO_NODES: readonly EditNode[] = [];

function nodeOf(
  schema: DataSchema,
  key: string,
  { operation, modifiers }: Instructions,
  value: Child | undefined,
  children = NO_NODES,
): EditNode {
  return { schema, key, operation, value, children, modifiers };
}

/** Reads XML against the schema, as an edit. Whole documents are edits of an empty tree. */
export class ElementReader {
  readonly values: ValueReader;
  private readonly pace = new Pace();
  private readonly path: PathStep[] = [];

  constructor(
    private readonly schema: Schema,
    readonly rules: ReadingRules,
    private readonly log: ErrorLog,
  ) {
    this.values = new ValueReader(schema, isConfiguration(rules));
  }

  *read(content: Content, schema: BranchSchema, operation: NodeOperation): Work<BranchEdit> {
    try {
      return yield* this.branch(content, schema, operation, []);
    } catch (thrown) {
      throw this.located(thrown, content);
    }
  }

  private located(thrown: unknown, { line }: Content): unknown {
    if (!(thrown instanceof Fault)) return thrown;
    const { tag, message, info, appTag } = thrown;
    const path = this.path.length > 0 ? [...this.path] : undefined;
    const type = this.rules.purpose === 'parameters' ? 'protocol' : 'application';
    return new NetconfError(tag, message, { type, path, info, appTag, line });
  }

  private *branch(
    content: Content,
    schema: BranchSchema,
    operation: NodeOperation,
    keys: readonly string[],
  ): Work<BranchEdit> {
    if (!isBlank(content.text)) {
      const message = `${content.name} holds elements, but has the text ${quoted(content.text.trim())}; remove it`;
      throw elementFault('bad-element', content.name, message);
    }
    const siblings: Siblings = {
      operation,
      slots: keys.slice(),
      nodes: [],
      met: [],
      destroysRow: false,
    };
    const depth = this.path.length;
    for (const element of content.children) {
      let child: DataSchema | undefined;
      try {
        child = schemaOfElement(schema, element, this.rules, this.schema);
        this.path.push({ schema: child });
        if (child.kind === 'leaf') this.leaf(element, child, siblings);
        else siblings.nodes.push(yield* this.node(element, child, operation));
        this.path.pop();
      } catch (thrown) {
        this.log.report(this.located(thrown, element));
        if (child !== undefined) siblings.nodes.push(this.skipped(child, this.path[depth]?.keys));
        this.path.length = depth;
      }
      if (this.pace.isDue()) yield;
    }
    const { nodes } = siblings;
    if (siblings.destroysRow || isRemoval(operation)) {
      return {
        operation: siblings.destroysRow ? 'remove' : operation,
        value: { schema, slots: keys },
        children: NO_NODES,
      };
    }
    const edit = {
      operation,
      value: { schema, slots: fitted(siblings.slots) },
      children: nodes.length > 0 ? nodes : NO_NODES,
    };
    if (nodes.length > 1) yield* checkRepeats(nodes, this.rules.purpose === 'edit', this.pace);
    if (schema.choices.length > 0) checkCases(edit);
    return edit;
  }

  private instructions(
    element: XmlElement,
    schema: DataSchema,
    operation: NodeOperation,
  ): Instructions {
    return element.attributes.length === 0
      ? { operation }
      : readAttributes(element, schema, operation, this);
  }

  private leaf(element: XmlElement, schema: LeafSchema, siblings: Siblings): void {
    const instructions = this.instructions(element, schema, siblings.operation);
    if (schema.isKey && !siblings.met[schema.slot]) {
      siblings.met[schema.slot] = true;
      return;
    }
    const { operation, modifiers } = instructions;
    // The value of a leaf that is being deleted does not matter, and is often left out.
    const value = isRemoval(operation) ? undefined : this.values.read(schema, element);
    if (siblings.met[schema.slot]) throw givenTwice(schema.name);
    siblings.met[schema.slot] = true;
    if (operation !== 'none' && destroysRow(schema, value) && isConfiguration(this.rules))
      siblings.destroysRow = true;
    else if (operation === siblings.operation && isWrite(operation) && !modifiers)
      siblings.slots[schema.slot] = value;
    else siblings.nodes.push(nodeOf(schema, '', instructions, value));
  }

  private *node(
    element: XmlElement,
    schema: Exclude<DataSchema, LeafSchema>,
    inherited: NodeOperation,
  ): Work<EditNode> {
    if (schema.kind === 'leaf-list') {
      const value = this.values.read(schema, element);
      this.path[this.path.length - 1] = { schema, keys: [value] };
      return nodeOf(
        schema,
        entryKey(schema, [value]),
        this.instructions(element, schema, inherited),
        value,
      );
    }
    if (schema.kind !== 'list' && schema.kind !== 'container') {
      const instructions = this.instructions(element, schema, inherited);
      // An RPC's <config> may be huge, and is read by its operation.
      const isKept = this.rules.purpose === 'parameters';
      return nodeOf(
        schema,
        '',
        instructions,
        isKept ? { element } : yield* readAny(element, schema, this.pace),
      );
    }
    const keys = schema.kind === 'list' ? yield* this.keys(element, schema) : [];
    if (schema.kind === 'list') this.path[this.path.length - 1] = { schema, keys };
    const { operation, modifiers } = this.instructions(element, schema, inherited);
    const edit = yield* this.branch(element, schema, operation, keys);
    const key = schema.kind === 'list' ? entryKey(schema, keys) : '';
    return nodeOf(schema, key, { operation: edit.operation, modifiers }, edit.value, edit.children);
  }

  /** Keys are read first, wherever they stand, since every error below them names them. */
  private *keys(entry: XmlElement, list: ListSchema): Work<string[]> {
    const keys = new Array<string | undefined>(list.keys.length).fill(undefined);
    let missing = keys.length;
    let stranger: XmlElement | undefined;
    for (const element of entry.children) {
      if (missing === 0) break;
      const schema = findSchema(list, element, this.rules);
      if (schema?.kind === 'leaf' && schema.isKey && keys[schema.slot] === undefined) {
        this.path.push({ schema });
        keys[schema.slot] = this.values.read(schema, element);
        this.path.pop();
        missing--;
      } else if (schema === undefined) stranger ??= element;
      if (this.pace.isDue()) yield;
    }
    const absent = missing > 0 ? list.keys[keys.indexOf(undefined)] : undefined;
    if (absent === undefined) return keys as string[];
    // A mistyped key is better told as such than as a missing one.
    if (stranger !== undefined) schemaOfElement(list, stranger, this.rules, this.schema);
    throw elementFault(
      'missing-element',
      absent.name,
      `an entry of ${list.name} lacks its key ${absent.name}; add it`,
    );
  }

  /** A refused node must not look unnamed to a replace around it, which would delete it. */
  private skipped(schema: DataSchema, keys: readonly string[] | undefined): EditNode {
    const value = 'children' in schema ? emptyBranch(schema) : undefined;
    return nodeOf(schema, keyOfStep({ schema, keys }), { operation: 'skip' }, value);
  }
}
