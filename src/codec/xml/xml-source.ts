import { isBlank, quoted, type Paced, type XmlElement } from '../../base/index.js';
import {
  editDocument,
  elementFault,
  type AnyContent,
  type Attributes,
  type EditDocument,
  type EditSource,
  type Fault,
  type Leaf,
  type Pace,
  type ReadingRules,
} from '../../data/index.js';
import type {
  AnySchema,
  BranchSchema,
  DataSchema,
  NameResolver,
  Schema,
} from '../../models/yang/index.js';
import { attributesOfElement } from './attributes.js';
import { isRoutersComment, type OnRoutersNote } from './routers-notes.js';
import { readAny } from './read-any.js';
import { findSchema, unknownElement } from './schema-of-element.js';
import { namesInScope, ValueReader } from './value-reader.js';

/** An element, of which only the content matters. */
export type Content = Pick<XmlElement, 'name' | 'children' | 'text' | 'line'>;

/** The XML encoding of RFC 7950. */
class XmlSource implements EditSource<XmlElement, Content> {
  private readonly values: ValueReader;

  constructor(
    private readonly schema: Schema,
    private readonly rules: ReadingRules,
    private readonly onRoutersNote: OnRoutersNote | undefined,
  ) {
    this.values = new ValueReader(schema);
  }

  childrenOf(element: Content): Iterable<XmlElement> {
    if (isBlank(element.text)) return element.children;
    const message = `${element.name} holds elements, but has the text ${quoted(element.text.trim())}; remove it`;
    throw elementFault('bad-element', element.name, message);
  }

  findSchema(parent: BranchSchema, element: XmlElement): DataSchema | undefined {
    return findSchema(parent, element, this.rules);
  }

  faultOfUnknown(parent: BranchSchema, element: XmlElement): Fault | undefined {
    if (!this.onRoutersNote || !isRoutersComment(element)) {
      return unknownElement(parent, element, this.schema);
    }
    this.onRoutersNote(element.name, element);
    return undefined;
  }

  isBare(element: XmlElement): boolean {
    return element.attributes.length === 0;
  }

  attributesOf(element: XmlElement, node: DataSchema): Attributes | undefined {
    if (this.isBare(element)) return undefined;
    const { schema, rules, onRoutersNote } = this;
    return attributesOfElement(element, node, { schema, rules, onRoutersNote });
  }

  valueOf(element: XmlElement, leaf: Leaf): string {
    return this.values.read(leaf, element);
  }

  valueInAttribute({ scope }: XmlElement, leaf: Leaf, text: string): string {
    return this.values.parse(leaf, text, scope);
  }

  namesAt({ scope }: XmlElement): NameResolver {
    return namesInScope(this.schema, () => scope);
  }

  *anyContentOf(element: XmlElement, schema: AnySchema, pace: Pace): Paced<AnyContent> {
    // An RPC's <config> may be huge, and is read by its operation.
    return this.rules.purpose === 'parameters'
      ? { element }
      : yield* readAny(element, schema, pace);
  }
}

/** With `onRoutersNote`, the attributes and comments that routers add are left out, not refused. */
export function xmlDocument(
  content: Content,
  schema: Schema,
  onRoutersNote?: OnRoutersNote,
): EditDocument {
  return editDocument(content, (rules) => new XmlSource(schema, rules, onRoutersNote));
}
