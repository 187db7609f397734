import { hasChildren, isBlank, memo, type XmlElement } from '../../../base/index.js';
import { contentOf, isRepeated, type AnyContent } from '../../../data/index.js';
import {
  childNamed,
  parseValue,
  ValueError,
  type AnySchema,
  type BranchSchema,
  type DataSchema,
  type Schema,
  type YangType,
} from '../../../models/yang/index.js';
import { namesInScope } from '../../xml/value-reader.js';
import type { JsonOutput, Metadata } from '../json-output.js';
import { valueToJson } from '../value-to-json.js';
import { branchOrNothing, hasHint, looksLikeLiteral, UNSERVED_MODULE } from './content-rules.js';

/** A client may have written the hint itself, on any text. */
function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Text of an element or its attribute as JSON, if there is a type and the text fits it. */
export function modelledValue(
  text: string,
  { scope }: XmlElement,
  type: YangType | undefined,
  schema: Schema,
): string | undefined {
  try {
    return (
      type &&
      valueToJson(
        type,
        parseValue(
          type,
          text,
          namesInScope(schema, () => scope),
        ),
        schema,
      )
    );
  } catch (thrown) {
    if (thrown instanceof ValueError) return undefined;
    throw thrown;
  }
}

function guessedValue(element: XmlElement): string {
  const { text } = element;
  if (hasHint(element, 'string')) return JSON.stringify(text);
  if (looksLikeLiteral(text) || (hasHint(element, 'literal') && isJson(text))) return text;
  return text === '' ? '[null]' : JSON.stringify(text);
}

/** Writes anydata and anyxml, and yields whenever a piece of the output is ready to be taken. */
export class AnyWriter {
  constructor(
    private readonly out: JsonOutput,
    private readonly schema: Schema,
    private readonly metadataOf: (element: XmlElement) => Metadata = () => [],
  ) {}

  /** `addMetadata` is called first inside an object. */
  *write(content: AnyContent, any: AnySchema, addMetadata: () => void): Iterable<void> {
    const { element } = content;
    const isEmpty = element.text === '' && !hasHint(element, 'string');
    if (any.kind === 'anydata' || isEmpty || (hasChildren(element) && isBlank(element.text))) {
      this.out.open('{');
      addMetadata();
      yield* this.members(element.children, any.module.name, this.schema.root);
      this.out.close('}');
    } else yield* this.element(element, any.module.name, undefined);
  }

  /** A namespace that is no known module's has no JSON name, so its nodes keep their parent's. */
  private moduleOf({ namespace }: XmlElement): string | undefined {
    if (namespace.startsWith(UNSERVED_MODULE)) return namespace.slice(UNSERVED_MODULE.length);
    return this.schema.moduleInNamespace.get(namespace)?.name;
  }

  /** `around` is the module of the node that holds them. */
  *members(children: Iterable<XmlElement>, around: string, parent?: BranchSchema): Iterable<void> {
    const { out } = this;
    const groups = new Map<string, XmlElement[]>();
    for (const child of children) {
      const module = this.moduleOf(child) ?? around;
      memo(groups, module === around ? child.name : `${module}:${child.name}`, () => []).push(
        child,
      );
    }
    for (const [name, elements] of groups) {
      const first = elements[0] as XmlElement;
      const module = this.moduleOf(first) ?? around;
      const node = parent && childNamed(parent, module, first.name);
      const isArray = elements.length > 1 || hasHint(first, 'array') || (node && isRepeated(node));
      out.member(name);
      if (isArray) out.open('[');
      const beside: Metadata[] = [];
      for (const element of elements) {
        if (isArray) out.item();
        beside.push(yield* this.element(element, module, node));
        if (out.isFull) yield;
      }
      if (isArray) out.close(']');
      if (isArray) yield* out.metadataArray(name, beside);
      else out.metadata(name, beside[0] ?? []);
    }
  }

  /** Returns the metadata that goes beside the element, since only an object can hold its own. */
  private *element(
    element: XmlElement,
    module: string,
    node: DataSchema | undefined,
  ): Generator<void, Metadata> {
    const { out } = this;
    const metadata = this.metadataOf(element);
    const isAny = node?.kind === 'anydata' || node?.kind === 'anyxml';
    const branch = isAny ? this.schema.root : branchOrNothing(node);
    const type = node && 'type' in node ? node.type : undefined;
    const isParent = hasChildren(element);
    if (isBlank(element.text) && (isParent || branch || hasHint(element, 'object'))) {
      out.open('{');
      out.metadata('', metadata);
      yield* this.members(element.children, module, branch);
      out.close('}');
      return [];
    }
    if (isParent) out.add(JSON.stringify(contentOf({ element })));
    else out.add(modelledValue(element.text, element, type, this.schema) ?? guessedValue(element));
    return metadata;
  }
}
