import { memo, slicesOf, type XmlAttribute } from '../../base/index.js';
import {
  isBranch,
  isInactive,
  isRepeated,
  keyOfStep,
  memberName,
  stepTo,
  type AnyContent,
  type Branch,
  type Child,
  type Collection,
  type PathStep,
  type RevealedBranch,
} from '../../data/index.js';
import type { AnySchema, BranchSchema, DataSchema, Schema } from '../../models/yang/index.js';
import type { WriteOptions } from '../xml/write-data.js';
import { AnyWriter } from './any/write-any-json.js';
import { JsonOutput, type Metadata } from './json-output.js';
import { DEFAULT_METADATA, INACTIVE_METADATA } from './metadata.js';
import { hasMixedForms, valueToJson } from './value-to-json.js';
import { annotationsOf, wasJsonString } from '../annotations.js';

export interface JsonWriteOptions extends WriteOptions {
  /** Puts the nodes inside a member of this name, such as `ietf-restconf:data`. */
  readonly wrapper?: string;
}

const NO_METADATA: Metadata = [];
const LONGEST_UNSLICED = 64 * 1024;
const quotedNames = new WeakMap<BranchSchema, string[]>();

function namesOfChildren({ children }: BranchSchema): string[] {
  return children.map((child) => `"${memberName(child)}"`);
}

/** Its generators yield whenever a piece of the output is ready to be taken. */
class JsonWriter {
  private readonly path: PathStep[] = [];
  private readonly hasHooks: boolean;

  constructor(
    private readonly out: JsonOutput,
    private readonly schema: Schema,
    private readonly options: JsonWriteOptions,
  ) {
    this.hasHooks = options.tagDefaults !== undefined || options.attributes !== undefined;
  }

  /** `names` are those of the children, by slot and in quotes. */
  *object(branch: RevealedBranch, names: readonly string[], own = NO_METADATA): Iterable<void> {
    const { out } = this;
    const { slots, schema: parent } = branch;
    const isPlain = !this.hasHooks && !branch.marks && !branch.annotations;
    out.open('{');
    out.metadata('', own);
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      if (slot === undefined) continue;
      const node = parent.children[index] as DataSchema;
      const name = names[index] as string;
      if (isPlain && node.kind === 'leaf' && (slot as string).length < LONGEST_UNSLICED) {
        out.quotedMember(name);
        out.add(valueToJson(node.type, slot as string, this.schema));
      } else if (isRepeated(node))
        yield* this.entries(branch, node, name, slot as Collection<Child>);
      else {
        out.quotedMember(name);
        out.metadata(name.slice(1, -1), yield* this.child(branch, node, slot as Child));
      }
      if (out.isFull) yield;
    }
    out.close('}');
  }

  private *entries(
    parent: Branch,
    node: DataSchema,
    name: string,
    list: Collection<Child>,
  ): Iterable<void> {
    const { out } = this;
    const beside: Metadata[] = [];
    let count = 0;
    for (const entry of list.values()) {
      // A view may turn out to have no entries.
      if (count++ === 0) this.openArray(name);
      out.item();
      const metadata = yield* this.child(parent, node, entry);
      if (node.kind === 'leaf-list') beside.push(metadata);
      if (out.isFull) yield;
    }
    if (count > 0) out.close(']');
    yield* out.metadataArray(name.slice(1, -1), beside);
  }

  private openArray(name: string): void {
    this.out.quotedMember(name);
    this.out.open('[');
  }

  /** Returns the metadata that goes beside the node, since only an object can hold its own. */
  private *child(
    parent: RevealedBranch,
    node: DataSchema,
    value: Child,
  ): Generator<void, Metadata> {
    if (this.hasHooks) this.path.push(stepTo(node, value));
    const mayHaveAny =
      this.hasHooks || (parent.marks ?? (isBranch(value) ? value : parent).annotations);
    const metadata = mayHaveAny ? this.metadataOf(parent, node, value) : NO_METADATA;
    const inside = isBranch(value) || node.kind === 'anydata' ? metadata : NO_METADATA;
    if (isBranch(value)) {
      yield* this.object(value, memo(quotedNames, value.schema, namesOfChildren), inside);
    } else if ('type' in node) {
      const text = value as string;
      const isString = hasMixedForms(node.type) && wasJsonString(parent, node, text);
      const json = isString ? JSON.stringify(text) : valueToJson(node.type, text, this.schema);
      for (const slice of slicesOf(json)) {
        this.out.add(slice);
        if (this.out.isFull) yield;
      }
    } else {
      const writer = new AnyWriter(this.out, this.schema);
      yield* writer.write(value as AnyContent, node as AnySchema, () =>
        this.out.metadata('', inside),
      );
    }
    this.path.pop();
    return inside === metadata ? NO_METADATA : metadata;
  }

  private metadataOf(parent: RevealedBranch, schema: DataSchema, value: Child): Metadata {
    const node = { schema, value, parent, path: this.path };
    const metadata = (this.options.attributes?.(node) ?? []).map((it) => this.fromAttribute(it));
    if (typeof value === 'string' && this.options.tagDefaults?.(node)) {
      metadata.push([DEFAULT_METADATA, 'true']);
    }
    for (const { module, name, type, value: text } of annotationsOf(
      parent,
      schema,
      value,
      this.schema,
    )) {
      metadata.push([`${module.name}:${name}`, valueToJson(type, text, this.schema)]);
    }
    if (parent.marks?.has(schema) && isInactive(parent, schema, keyOfStep(stepTo(schema, value)))) {
      metadata.push([INACTIVE_METADATA, 'true']);
    }
    return metadata;
  }

  /** A value that has the attribute's own prefix is an identity of its module, as an origin is. */
  private fromAttribute({ prefix, namespace, name, value }: XmlAttribute): [string, string] {
    const module = this.schema.moduleInNamespace.get(namespace)?.name ?? prefix;
    const text = value.startsWith(`${prefix}:`) ? module + value.slice(prefix.length) : value;
    return [`${module}:${name}`, JSON.stringify(text)];
  }
}

/**
 * The children of `branch` as one RFC 7951 object, in pieces of about 64 KiB that are made as they
 * are asked for. No piece ends inside a character.
 */
export function* writeJson(
  branch: Branch,
  schema: Schema,
  options: JsonWriteOptions = {},
): Iterable<string> {
  const { wrapper, indent = false } = options;
  const out = new JsonOutput(indent !== false);
  const around = wrapper?.split(':')[0];
  const names = branch.schema.children.map(({ module, name }) =>
    module.name === around && branch.schema.kind !== 'root'
      ? `"${name}"`
      : `"${module.name}:${name}"`,
  );
  if (wrapper !== undefined) {
    out.open('{');
    out.member(wrapper);
  }
  const writing = new JsonWriter(out, schema, options).object(branch, names)[Symbol.iterator]();
  while (!writing.next().done) yield out.take();
  if (wrapper !== undefined) out.close('}');
  yield out.take();
}
