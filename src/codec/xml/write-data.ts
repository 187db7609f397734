import {
  ByteWriter,
  detached,
  escapeInSlices,
  Phrase,
  slicesOf,
  type XmlAttribute,
} from '../../base/index.js';
import {
  valueToXml,
  type DataSchema,
  type LeafListSchema,
  type LeafSchema,
  type Schema,
} from '../../models/yang/index.js';
import {
  DEFAULT_NAMESPACE,
  INACTIVE_NAMESPACE,
  isBranch,
  isInactive,
  isRepeated,
  keyOfStep,
  stepTo,
  xmlOf,
  type AnyContent,
  type Branch,
  type Child,
  type Collection,
  type Path,
  type PathStep,
  type RevealedBranch,
} from '../../data/index.js';
import {
  annotationAttribute,
  attributeText,
  type Tags,
  tagsInside,
  tagsOfChildren,
} from './tags.js';
import { annotationsOf } from '../annotations.js';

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

/** With its chunk header, a piece fills two SSH packets. */
const PIECE_BYTES = 63 * 1024;
const [MOST_KEPT_ELEMENTS, LONGEST_KEPT_VALUE] = [64, 200];
const INACTIVE = {
  prefix: 'in',
  namespace: INACTIVE_NAMESPACE,
  name: 'inactive',
  value: 'inactive',
};
const DEFAULT = { prefix: 'wd', namespace: DEFAULT_NAMESPACE, name: 'default', value: 'true' };
const NONE: readonly XmlAttribute[] = [];

/** A branch whose children are being written. */
interface Level {
  readonly branch: RevealedBranch;
  readonly tags: readonly Tags[];
  /** No child has attributes or a line of its own. */
  readonly isPlain: boolean;
  readonly above: Level | undefined;
  slot: number;
  /** What is left of the list or leaf-list in `slot`. */
  entries: Iterator<Child, void> | undefined;
}

/** Keeps a stack of its own, since a generator for each row would cost more than the writing. */
class DataWriter {
  private level: Level | undefined;
  /** What is left of a leaf or an anydata, which may be of any length. */
  private slices: Iterator<string, void> | undefined;
  private readonly path: PathStep[] = [];
  private readonly hasHooks: boolean;
  private readonly lineEnd: string;
  private margin: string;

  constructor(
    top: Branch,
    private readonly schema: Schema,
    private readonly options: WriteOptions,
  ) {
    const { indent = false, tagDefaults, attributes } = options;
    this.hasHooks = tagDefaults !== undefined || attributes !== undefined;
    this.lineEnd = indent === false ? '' : '\n';
    this.margin = typeof indent === 'number' ? '  '.repeat(indent) : '';
    this.enter(top, tagsOfChildren(top.schema, true));
  }

  get isDone(): boolean {
    return this.level === undefined;
  }

  writePiece(out: ByteWriter): void {
    while (this.level && out.length < PIECE_BYTES) {
      if (this.slices) this.writeSlice(out, this.slices);
      else if (this.level.entries) this.writeEntry(out, this.level, this.level.entries);
      else this.writeSlot(out, this.level);
    }
  }

  private writeSlice(out: ByteWriter, slices: Iterator<string, void>): void {
    const slice = slices.next();
    if (slice.done) this.slices = undefined;
    out.addMarkup(slice.done ? this.lineEnd : slice.value);
  }

  private writeEntry(out: ByteWriter, level: Level, entries: Iterator<Child, void>): void {
    const entry = entries.next();
    if (entry.done) level.entries = undefined;
    else this.writeChild(out, level, entry.value);
  }

  private writeSlot(out: ByteWriter, level: Level): void {
    const { slots, schema } = level.branch;
    do level.slot++;
    while (level.slot < slots.length && slots[level.slot] === undefined);
    if (level.slot >= slots.length) {
      this.leave(out, level);
      return;
    }
    const slot = slots[level.slot];
    if (typeof slot !== 'string' && isRepeated(schema.children[level.slot] as DataSchema)) {
      level.entries = (slot as Collection<Child>).values()[Symbol.iterator]();
    } else {
      this.writeChild(out, level, slot as Child);
    }
  }

  private writeChild(out: ByteWriter, level: Level, child: Child): void {
    const tags = level.tags[level.slot] as Tags;
    const isText = typeof child === 'string';
    if (level.isPlain && isText && this.writeShortLeaf(out, tags, child)) return;
    if (level.isPlain && isBranch(child) && !child.marks && !child.annotations) {
      this.writePlainBranch(out, tags, child);
      return;
    }
    if (this.hasHooks) this.path.push(stepTo(tags.schema, child));
    const attributes =
      level.isPlain && isText ? NONE : this.attributesOf(level.branch, tags.schema, child);
    out.addMarkup(this.margin);
    if (isBranch(child)) {
      this.open(out, tags, child, attributes);
      return;
    }
    this.slices = isText
      ? this.leaf(tags, child, attributes)
      : anyWithAttributes(child as AnyContent, attributes);
    this.path.pop();
  }

  /** Most rows hold only short leaves. Others get a level from the first child that needs one. */
  private writePlainBranch(out: ByteWriter, tags: Tags, branch: Branch): void {
    const children = tagsInside(tags, branch.schema);
    const { slots } = branch;
    out.addPhrase(tags.open);
    for (let slot = 0; slot < slots.length; slot++) {
      const value = slots[slot];
      if (value === undefined) continue;
      const mayBeShort = typeof value === 'string' && out.length < PIECE_BYTES;
      if (mayBeShort && this.writeShortLeaf(out, children[slot] as Tags, value)) continue;
      this.enter(branch, children, slot);
      return;
    }
    out.addPhrase(tags.close);
  }

  /** False, with nothing written, for a value that needs more care. */
  private writeShortLeaf(out: ByteWriter, tags: Tags, value: string): boolean {
    if (tags.keptElements) return this.writeKeptLeaf(out, tags, tags.keptElements, value);
    if (value === '' || value.length > PIECE_BYTES) return false;
    out.addPhrase(tags.open);
    out.addText(value);
    out.addPhrase(tags.close);
    return true;
  }

  private writeKeptLeaf(
    out: ByteWriter,
    tags: Tags,
    kept: Map<string, Phrase>,
    value: string,
  ): boolean {
    let element = kept.get(value);
    if (!element) {
      if (kept.size >= MOST_KEPT_ELEMENTS || value.length > LONGEST_KEPT_VALUE) return false;
      element = new Phrase([...this.leaf(tags, value, NONE)].join(''));
      kept.set(detached(value), element);
    }
    out.addPhrase(element);
    return true;
  }

  private attributesOf(parent: RevealedBranch, schema: DataSchema, value: Child): XmlAttribute[] {
    const node = { schema, value, parent, path: this.path };
    const attributes = [...(this.options.attributes?.(node) ?? NONE)];
    if (typeof value === 'string' && this.options.tagDefaults?.(node)) attributes.push(DEFAULT);
    attributes.push(
      ...annotationsOf(parent, schema, value, this.schema).map((each) =>
        annotationAttribute(each, this.schema),
      ),
    );
    const isMarked =
      parent.marks?.has(schema) && isInactive(parent, schema, keyOfStep(stepTo(schema, value)));
    return isMarked ? [...attributes, INACTIVE] : attributes;
  }

  private open(
    out: ByteWriter,
    tags: Tags,
    branch: Branch,
    attributes: readonly XmlAttribute[],
  ): void {
    if (attributes.length === 0) out.addPhrase(tags.open);
    else out.addMarkup(`${tags.start}${attributeText(attributes)}>`);
    out.addMarkup(this.lineEnd);
    if (this.lineEnd !== '') this.margin += '  ';
    this.enter(branch, tagsInside(tags, branch.schema));
  }

  private enter(branch: RevealedBranch, tags: readonly Tags[], firstSlot = 0): void {
    const slot = firstSlot - 1;
    const isPlain = !this.hasHooks && !branch.marks && !branch.annotations && this.lineEnd === '';
    this.level = { branch, tags, isPlain, above: this.level, slot, entries: undefined };
  }

  private leave(out: ByteWriter, { above }: Level): void {
    this.level = above;
    if (!above) return;
    if (this.lineEnd !== '') this.margin = this.margin.slice(2);
    out.addMarkup(this.margin);
    out.addPhrase((above.tags[above.slot] as Tags).close);
    out.addMarkup(this.lineEnd);
    this.path.pop();
  }

  private *leaf(
    tags: Tags,
    value: string,
    attributes: readonly XmlAttribute[],
  ): Generator<string, void> {
    const { type, name } = tags.schema as LeafSchema | LeafListSchema;
    const { text, prefixes } = valueToXml(type, value, this.schema);
    yield `${tags.start}${attributeText(attributes, prefixes)}${value === '' ? '/>' : '>'}`;
    yield* escapeInSlices(text);
    if (value !== '') yield `</${name}>`;
  }
}

export function* anyWithAttributes(
  content: AnyContent,
  attributes: readonly XmlAttribute[],
): Generator<string, void> {
  const xml = xmlOf(content);
  const nameEnd = xml.search(/[ />]/);
  const isTaken = (prefix: string): boolean => xml.includes(` xmlns:${prefix}=`);
  yield xml.slice(0, nameEnd) + attributeText(attributes, undefined, isTaken);
  yield* slicesOf(xml.slice(nameEnd));
}

/** A piece is made without a pause, so one buffer serves every reply. */
let spare: ByteWriter | undefined;

function nextPiece(writer: DataWriter): Buffer {
  // Taken meanwhile, in case a view throws, or writes XML itself.
  const out = spare ?? new ByteWriter();
  spare = undefined;
  writer.writePiece(out);
  spare = out;
  return out.take();
}

/** The children of `branch` as XML, in pieces of about 64 KiB that are made as they are asked for. */
export function* writeDataBytes(
  branch: Branch,
  schema: Schema,
  options: WriteOptions = {},
): Iterable<Buffer> {
  const writer = new DataWriter(branch, schema, options);
  while (!writer.isDone) {
    const piece = nextPiece(writer);
    if (piece.length > 0) yield piece;
  }
}

/** The same as text. No piece ends inside a character. */
export function* writeData(
  branch: Branch,
  schema: Schema,
  options?: WriteOptions,
): Iterable<string> {
  for (const piece of writeDataBytes(branch, schema, options)) yield piece.toString();
}
