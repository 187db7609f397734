import {
  escapeAttribute,
  escapeText,
  NOT_XML_CHARACTER,
  onlyChildOf,
  quoted,
  type JsonNode,
  type Paced,
} from '../../../base/index.js';
import {
  AnyText,
  elementFault,
  isRepeated,
  type AnyContent,
  type Pace,
} from '../../../data/index.js';
import {
  childNamed,
  type AnySchema,
  type BranchSchema,
  type DataSchema,
  type Schema,
} from '../../../models/yang/index.js';
import { describeNode, isEmptyValue } from '../json-values.js';
import { isNothing } from '../yaml-values.js';
import { MEMBER_NAME } from '../members.js';
import {
  branchOrNothing,
  type Hint,
  hintsAttribute,
  looksLikeLiteral,
  UNSERVED_MODULE,
} from './content-rules.js';

const MODULE_IN_VALUE = /(?<![\w.-])[A-Za-z_][\w.-]{0,255}(?=:)/g;
const PIECES_PER_JOIN = 4096;

/** Content that anyxml may hold and anydata may not (RFC 7951 5.5, 5.6). */
class NotData extends Error {}

interface Element {
  readonly name: string;
  readonly module: string;
  readonly declaration: string;
  readonly schema: DataSchema | undefined;
}

function isLiteral({ kind, text }: JsonNode): boolean {
  return kind === 'plain' ? looksLikeLiteral(text) : kind !== 'string';
}

class XmlOfJson {
  private readonly blocks: string[] = [];
  private readonly pieces: string[] = [];

  constructor(
    private readonly schema: Schema,
    private readonly pace: Pace,
  ) {}

  get xml(): string {
    return this.blocks.concat(this.pieces).join('');
  }

  add(piece: string): void {
    if (this.pieces.push(piece) === PIECES_PER_JOIN)
      this.blocks.push(this.pieces.splice(0).join(''));
  }

  *members(
    object: JsonNode,
    module: string,
    parent: BranchSchema | undefined,
    isTop = false,
  ): Paced<void> {
    const names = new Set<string>();
    for (const member of object.children()) {
      if (isTop && member.name === '@') continue;
      const element = this.elementFor(member.name, module, parent);
      const name = `${element.module}:${element.name}`;
      if (names.has(name)) throw new NotData(`${quoted(member.name)} is given twice`);
      names.add(name);
      if (member.kind !== 'array' || isEmptyValue(member)) yield* this.element(member, element, []);
      else yield* this.entries(member, element);
    }
  }

  private elementFor(member: string, around: string, parent: BranchSchema | undefined): Element {
    const [, module = around, name] = MEMBER_NAME.exec(member) ?? [];
    if (name === undefined) throw new NotData(`${quoted(member)} is not a name, or module:name`);
    const namespace = this.schema.moduleNamed.get(module)?.namespace ?? UNSERVED_MODULE + module;
    const declaration = module === around ? '' : ` xmlns="${escapeAttribute(namespace)}"`;
    return { name, module, declaration, schema: parent && childNamed(parent, module, name) };
  }

  private *entries(array: JsonNode, element: Element): Paced<void> {
    const [first] = array.children();
    if (!first) throw new NotData(`${element.name} is an empty array`);
    const isKnown = element.schema !== undefined && isRepeated(element.schema);
    const hints: Hint[] = !isKnown && onlyChildOf(array) ? ['array'] : [];
    for (const entry of array.children()) {
      if (entry.kind === 'array') throw new NotData(`${element.name} has an array in an array`);
      yield* this.element(entry, element, hints);
    }
  }

  private *element(value: JsonNode, element: Element, hints: readonly Hint[]): Paced<void> {
    const { name, module, declaration, schema } = element;
    if (this.pace.isDue()) yield;
    if (isNothing(value)) throw new NotData(`${name} is null`);
    const start = `<${name}${declaration}${hintsAttribute([...hints, ...hintsFor(value, schema)])}`;
    if (value.kind !== 'object') {
      this.scalar(start, name, value.text);
      return;
    }
    this.add(`${start}>`);
    yield* this.members(value, module, branchOrNothing(schema));
    this.add(`</${name}>`);
  }

  /** A value may be an identity or a path, whose module names XML needs as prefixes. */
  scalar(start: string, name: string, text: string): void {
    if (NOT_XML_CHARACTER.test(text)) throw new NotData(`${name} holds a control code`);
    const declarations = Array.from(new Set(text.match(MODULE_IN_VALUE)), (prefix) => {
      const module = /^(xml|json$)/i.test(prefix) ? undefined : this.schema.moduleNamed.get(prefix);
      return module ? ` xmlns:${prefix}="${escapeAttribute(module.namespace)}"` : '';
    });
    this.add(
      `${start}${declarations.join('')}${text === '' ? '/>' : `>${escapeText(text)}</${name}>`}`,
    );
  }
}

function hintsFor(value: JsonNode, schema: DataSchema | undefined): Hint[] {
  const { kind, text } = value;
  if (kind === 'array') return [];
  if (kind === 'object') {
    const [member] = value.children();
    return member || branchOrNothing(schema) ? [] : ['object'];
  }
  if (schema && 'type' in schema) return [];
  if (isLiteral(value)) return looksLikeLiteral(text) ? [] : ['literal'];
  return text === '' || looksLikeLiteral(text) ? ['string'] : [];
}

function* addAsText(node: JsonNode, out: XmlOfJson, pace: Pace): Paced<void> {
  const { kind } = node;
  if (pace.isDue()) yield;
  if (kind === 'object' || kind === 'array') {
    let separator = '';
    out.add(kind === 'object' ? '{' : '[');
    for (const child of node.children()) {
      out.add(separator + (kind === 'object' ? `${escapeText(JSON.stringify(child.name))}:` : ''));
      yield* addAsText(child, out, pace);
      separator = ',';
    }
    out.add(kind === 'object' ? '}' : ']');
  } else if (isNothing(node)) out.add('null');
  else out.add(isLiteral(node) ? node.text : escapeText(JSON.stringify(node.text)));
}

/** Anydata or anyxml that was given as JSON, in the XML form that is kept. Throws a `Fault`. */
export function* readAnyJson(
  value: JsonNode,
  any: AnySchema,
  schema: Schema,
  pace: Pace,
): Paced<AnyContent> {
  const { name, module } = any;
  const start = `<${name} xmlns="${escapeAttribute(module.namespace)}"`;
  let out = new XmlOfJson(schema, pace);
  try {
    if (value.kind === 'object') {
      out.add(`${start}>`);
      yield* out.members(value, module.name, schema.root, any.kind === 'anydata');
      out.add(`</${name}>`);
      const { xml } = out;
      return new AnyText(xml === `${start}></${name}>` ? `${start}/>` : xml);
    }
    if (any.kind === 'anydata' || value.kind === 'array' || isNothing(value)) {
      throw new NotData(`it must be an object, but is ${describeNode(value)}`);
    }
    out.scalar(start + hintsAttribute(hintsFor(value, undefined)), name, value.text);
  } catch (thrown) {
    if (!(thrown instanceof NotData)) throw thrown;
    if (any.kind === 'anydata') {
      throw elementFault('invalid-value', name, `${name} is not valid anydata: ${thrown.message}`);
    }
    out = new XmlOfJson(schema, pace);
    out.add(`${start}${hintsAttribute(['literal'])}>`);
    yield* addAsText(value, out, pace);
    out.add(`</${name}>`);
  }
  return new AnyText(out.xml);
}
