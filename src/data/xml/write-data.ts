import type { XmlAttribute } from '../../xml/element.js';
import { escapeInSlices, escapeText, slicesOf } from '../../xml/escape.js';
import type {
  BranchSchema,
  DataSchema,
  LeafListSchema,
  LeafSchema,
  Schema,
} from '../../yang/schema.js';
import { valueToXml } from '../../yang/values.js';
import { keyOfStep } from '../nodes.js';
import type { Path, PathStep } from '../path.js';
import { xmlOf } from '../structure/any-content.js';
import { type Child, isBranch, isRepeated, stepTo } from '../structure/children.js';
import { isInactive, type RevealedBranch } from '../structure/inactive.js';
import type { AnyContent, Branch, Collection } from '../tree.js';
import { DEFAULT_NAMESPACE, INACTIVE_NAMESPACE } from './namespaces.js';
import { attributeText, type Tags, tagsOfChildren } from './tags.js';

export interface WrittenNode {
  readonly schema: DataSchema;
  readonly value: Child;
  readonly parent: Branch;
  /** From the branch that is being written. Valid only during the call. */
  readonly path: Path;
}

export interface WriteOptions {
  /** Says which leaves and leaf-list entries get `wd:default="true"` (RFC 6243 3.4). */
  readonly tagDefaults?: (node: WrittenNode) => boolean;
  /** More attributes for a node. Their prefixes are declared for them. */
  readonly attributes?: (node: WrittenNode) => readonly XmlAttribute[] | undefined;
  /** Writes a line per element, for people to read. A number is the depth to start at. */
  readonly indent?: boolean | number;
}

const PIECE_LENGTH = 64 * 1024;
const INACTIVE = {
  prefix: 'in',
  namespace: INACTIVE_NAMESPACE,
  name: 'inactive',
  value: 'inactive',
};
const DEFAULT = { prefix: 'wd', namespace: DEFAULT_NAMESPACE, name: 'default', value: 'true' };
const NONE: readonly XmlAttribute[] = [];

class DataWriter {
  text = '';
  private readonly path: PathStep[] = [];
  private readonly hasHooks: boolean;
  private readonly lineEnd: string;
  private margin: string;

  constructor(
    private readonly schema: Schema,
    private readonly top: BranchSchema,
    private readonly options: WriteOptions,
  ) {
    const { indent = false, tagDefaults, attributes } = options;
    this.hasHooks = tagDefaults !== undefined || attributes !== undefined;
    this.lineEnd = indent === false ? '' : '\n';
    this.margin = typeof indent === 'number' ? '  '.repeat(indent) : '';
  }

  *children(parent: RevealedBranch): Iterable<string> {
    const { slots } = parent;
    const tags = tagsOfChildren(parent.schema, parent.schema === this.top);
    const isPlain = !this.hasHooks && parent.marks === undefined && this.lineEnd === '';
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      if (slot === undefined) continue;
      const [schema, tag] = [parent.schema.children[index] as DataSchema, tags[index] as Tags];
      if (
        isPlain &&
        typeof slot === 'string' &&
        !tag.needsPrefixes &&
        slot !== '' &&
        slot.length < PIECE_LENGTH
      ) {
        this.text += tag.open + escapeText(slot) + tag.close;
        continue;
      }
      for (const child of isRepeated(schema)
        ? (slot as Collection<Child>).values()
        : [slot as Child]) {
        if (this.hasHooks) this.path.push(stepTo(schema, child));
        const attributes = isPlain ? NONE : this.attributesOf(parent, schema, child);
        this.text += this.margin;
        if (typeof child === 'string')
          yield* this.leaf(schema as LeafSchema, tag, child, attributes);
        else if (!isBranch(child)) yield* this.any(child as AnyContent, attributes);
        else {
          this.open(tag, attributes);
          yield* this.children(child);
          this.close(tag);
        }
        this.text += this.lineEnd;
        this.path.pop();
        if (this.text.length >= PIECE_LENGTH) yield this.take();
      }
    }
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  private attributesOf(parent: RevealedBranch, schema: DataSchema, value: Child): XmlAttribute[] {
    const node = { schema, value, parent, path: this.path };
    const attributes = [...(this.options.attributes?.(node) ?? NONE)];
    if (typeof value === 'string' && this.options.tagDefaults?.(node)) attributes.push(DEFAULT);
    const isMarked =
      parent.marks?.has(schema) && isInactive(parent, schema, keyOfStep(stepTo(schema, value)));
    return isMarked ? [...attributes, INACTIVE] : attributes;
  }

  private open(tags: Tags, attributes: readonly XmlAttribute[]): void {
    this.text += attributes.length === 0 ? tags.open : `${tags.start}${attributeText(attributes)}>`;
    if (this.lineEnd === '') return;
    this.text += this.lineEnd;
    this.margin += '  ';
  }

  private close(tags: Tags): void {
    if (this.lineEnd !== '') this.margin = this.margin.slice(2);
    this.text += this.margin + tags.close;
  }

  private *leaf(
    schema: LeafSchema | LeafListSchema,
    tags: Tags,
    value: string,
    attributes: readonly XmlAttribute[],
  ): Iterable<string> {
    const xml = tags.needsPrefixes ? valueToXml(schema.type, value, this.schema) : undefined;
    this.text += `${tags.start}${attributeText(attributes, xml?.prefixes)}${value === '' ? '/>' : '>'}`;
    yield* this.add(escapeInSlices(xml?.text ?? value));
    if (value !== '') this.text += tags.close;
  }

  private *any(content: AnyContent, attributes: readonly XmlAttribute[]): Iterable<string> {
    const xml = xmlOf(content);
    const nameEnd = xml.search(/[ />]/);
    const isTaken = (prefix: string): boolean => xml.includes(` xmlns:${prefix}=`);
    this.text += xml.slice(0, nameEnd) + attributeText(attributes, undefined, isTaken);
    yield* this.add(slicesOf(xml.slice(nameEnd)));
  }

  private *add(slices: Iterable<string>): Iterable<string> {
    for (const slice of slices) {
      this.text += slice;
      if (this.text.length >= PIECE_LENGTH) yield this.take();
    }
  }
}

/** The children of `branch` as XML, in pieces of about 64 KiB that are made as they are asked for. */
export function* writeData(
  branch: Branch,
  schema: Schema,
  options: WriteOptions = {},
): Iterable<string> {
  const writer = new DataWriter(schema, branch.schema, options);
  yield* writer.children(branch);
  if (writer.text !== '') yield writer.take();
}
