import { quoted } from '../../base/text/printable.js';
import type { Work } from '../../base/work/work.js';
import type { XmlElement } from '../../base/xml/element.js';
import { isBlank } from '../../base/xml/query.js';
import type { Attributes } from '../../data/edit/build/attributes.js';
import { type EditDocument, editDocument } from '../../data/edit/build/build.js';
import type { EditSource, Leaf } from '../../data/edit/build/edit-source.js';
import { elementFault, type Fault } from '../../data/edit/build/fault.js';
import type { ReadingRules } from '../../data/edit/build/reading-rules.js';
import type { Pace } from '../../data/structure/pace.js';
import type { AnyContent } from '../../data/tree.js';
import type { AnySchema, BranchSchema, DataSchema, Schema } from '../../models/yang/schema.js';
import type { NameResolver } from '../../models/yang/values.js';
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

  attributesOf(element: XmlElement, node: DataSchema): Attributes | undefined {
    if (element.attributes.length === 0) return undefined;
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

  *anyContentOf(element: XmlElement, schema: AnySchema, pace: Pace): Work<AnyContent> {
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
