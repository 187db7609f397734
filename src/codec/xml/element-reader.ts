import { quoted } from '../../base/text/printable.js';
import type { Work } from '../../base/work/work.js';
import type { XmlElement } from '../../base/xml/element.js';
import { isBlank } from '../../base/xml/query.js';
import type {
  BranchSchema,
  DataSchema,
  LeafSchema,
  ListSchema,
  Schema,
} from '../../models/yang/schema.js';
import {
  type BranchEdit,
  type EditNode,
  isRemoval,
  type NodeOperation,
} from '../../data/edit/edit-node.js';
import type { ErrorLog } from '../../data/edit/error-log.js';
import { NetconfError } from '../../data/refusal.js';
import type { PathStep } from '../../data/path.js';
import { entryKey } from '../../data/structure/entry-key.js';
import { Pace } from '../../data/structure/pace.js';
import { checkCases } from './check-cases.js';
import { elementFault, Fault } from './fault.js';
import { readAny } from './read-any.js';
import { type Instructions, readAttributes } from './read-attributes.js';
import { isConfiguration, type ReadingRules } from './reading-rules.js';
import { findSchema, schemaOfElement } from './schema-of-element.js';
import { nodeOf, Siblings } from './siblings.js';
import { ValueReader } from './value-reader.js';

export type Content = Pick<XmlElement, 'name' | 'children' | 'text' | 'line'>;

/** Reads XML against the schema, as an edit. Whole documents are edits of an empty tree. */
export class ElementReader {
  readonly values: ValueReader;
  private readonly pace = new Pace();
  /** The way to the element that is being read. */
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
    const siblings = new Siblings(schema, keys, operation, this.rules);
    const depth = this.path.length;
    for (const element of content.children) {
      if (this.isSkipped(element, schema)) continue;
      try {
        const child = schemaOfElement(schema, element, this.rules, this.schema);
        this.path.push({ schema: child });
        if (child.kind === 'leaf') this.leaf(element, child, siblings);
        else siblings.add(yield* this.node(element, child, operation));
        this.path.pop();
      } catch (thrown) {
        this.log.report(this.located(thrown, element));
        siblings.skip(this.path.splice(depth)[0]);
      }
      if (this.pace.isDue()) yield;
    }
    const edit = siblings.toEdit();
    if (siblings.repeats && this.rules.purpose === 'edit') yield* siblings.repeats.check(this.pace);
    if (schema.choices.length > 0) checkCases(edit);
    return edit;
  }

  private isSkipped(element: XmlElement, parent: BranchSchema): boolean {
    const { rules } = this;
    if (rules.skipsState === undefined) return false;
    return findSchema(parent, element, rules)?.config === false && rules.skipsState();
  }

  private instructions(
    element: XmlElement,
    schema: DataSchema,
    operation: NodeOperation,
  ): Instructions {
    if (element.attributes.length === 0) return { operation };
    return readAttributes(element, schema, operation, this);
  }

  private leaf(element: XmlElement, schema: LeafSchema, siblings: Siblings): void {
    const instructions = this.instructions(element, schema, siblings.operation);
    // Keys have been read. The value of a leaf that is being deleted is often left out.
    const needsValue = !schema.isKey && !isRemoval(instructions.operation);
    siblings.addLeaf(
      schema,
      instructions,
      needsValue ? this.values.read(schema, element) : undefined,
    );
  }

  private *node(
    element: XmlElement,
    schema: Exclude<DataSchema, LeafSchema>,
    inherited: NodeOperation,
  ): Work<EditNode> {
    let keys: string[] = [];
    let key = '';
    if (schema.kind === 'list' || schema.kind === 'leaf-list') {
      keys =
        schema.kind === 'list'
          ? yield* this.keys(element, schema)
          : [this.values.read(schema, element)];
      key = entryKey(schema, keys);
      this.path[this.path.length - 1] = { schema, keys };
    }
    const instructions = this.instructions(element, schema, inherited);
    if (schema.kind === 'leaf-list') return nodeOf(schema, key, instructions, keys[0]);
    if (schema.kind === 'list' || schema.kind === 'container') {
      const { operation, value, children } = yield* this.branch(
        element,
        schema,
        instructions.operation,
        keys,
      );
      return nodeOf(schema, key, { operation, modifiers: instructions.modifiers }, value, children);
    }
    // An RPC's <config> may be huge, and is read by its operation.
    if (this.rules.purpose === 'parameters') return nodeOf(schema, key, instructions, { element });
    return nodeOf(schema, key, instructions, yield* readAny(element, schema, this.pace));
  }

  /** Keys are read first, wherever they stand, since every error below them names them. */
  private *keys(entry: XmlElement, list: ListSchema): Work<string[]> {
    const keys = list.keys.map((): string | undefined => undefined);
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
    const message = `an entry of ${list.name} lacks its key ${absent.name}; add it`;
    throw elementFault('missing-element', absent.name, message);
  }
}
