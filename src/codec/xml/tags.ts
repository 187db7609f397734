import { escapeAttribute, memo, Phrase, type XmlAttribute } from '../../base/index.js';
import {
  mayNeedPrefixes,
  valueToXml,
  type BranchSchema,
  type DataSchema,
  type Schema,
} from '../../models/yang/index.js';
import type { Annotation } from '../annotations.js';

/** The fixed text around every instance of a schema node. */
export interface Tags {
  readonly schema: DataSchema;
  /** The start tag without its ">". */
  readonly start: string;
  readonly open: Phrase;
  readonly close: Phrase;
  /** Whole elements by value, if values need prefixes: most are one of a few identities. */
  readonly keptElements: Map<string, Phrase> | undefined;
  /** Filled in when the first instance is written. */
  children: readonly Tags[] | undefined;
}

/** `isTop` for an element whose parent is not written, so that it must declare its namespace. */
function tagsOf(schema: DataSchema, isTop: boolean): Tags {
  const { name, module, parent } = schema;
  const inherits = !isTop && 'module' in parent && parent.module === module;
  const start = inherits ? `<${name}` : `<${name} xmlns="${escapeAttribute(module.namespace)}"`;
  return {
    schema,
    start,
    open: new Phrase(`${start}>`),
    close: new Phrase(`</${name}>`),
    keptElements: 'type' in schema && mayNeedPrefixes(schema.type) ? new Map() : undefined,
    children: undefined,
  };
}

const topTags = new WeakMap<BranchSchema, Tags[]>();
const innerTags = new WeakMap<BranchSchema, Tags[]>();

/** By slot. */
export function tagsOfChildren(parent: BranchSchema, isTop: boolean): readonly Tags[] {
  const known = isTop ? topTags : innerTags;
  return memo(known, parent, () => parent.children.map((child) => tagsOf(child, isTop)));
}

/** The tags of the children of a branch that is written with `tags`. */
export function tagsInside(tags: Tags, schema: BranchSchema): readonly Tags[] {
  return (tags.children ??= tagsOfChildren(schema, false));
}

/** With the prefixes that its value uses, if any. */
type WrittenAttribute = XmlAttribute & { readonly prefixes?: ReadonlyMap<string, string> };

export function annotationAttribute(
  { module, name, type, value }: Annotation,
  schema: Schema,
): WrittenAttribute {
  const { text, prefixes } = valueToXml(type, value, schema);
  const prefix = /^xml/i.test(module.prefix) ? `_${module.prefix}` : module.prefix;
  return { prefix, namespace: module.namespace, name, value: text, prefixes };
}

/** The attributes, and the declarations of their prefixes and of `prefixes`. */
export function attributeText(
  attributes: readonly WrittenAttribute[],
  prefixes?: ReadonlyMap<string, string>,
  isTaken: (prefix: string) => boolean = () => false,
): string {
  const declared = new Map([
    ...attributes.flatMap((each) => [...(each.prefixes ?? [])]),
    ...(prefixes ?? []),
  ]);
  let text = '';
  for (const { name, namespace, value, prefix: wanted } of attributes) {
    let prefix = wanted;
    while (prefix && (isTaken(prefix) || (declared.get(prefix) ?? namespace) !== namespace))
      prefix += '_';
    if (prefix) declared.set(prefix, namespace);
    text += ` ${prefix ? `${prefix}:` : ''}${name}="${escapeAttribute(value)}"`;
  }
  for (const [prefix, namespace] of declared)
    text += ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
  return text;
}
