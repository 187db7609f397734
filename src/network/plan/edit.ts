import { blameFile, dataElementsOf } from '../../codec/index.js';
import {
  InputError,
  parseXmlElements,
  serializeElement,
  unframed,
  type XmlElement,
} from '../../base/index.js';

/** The content of one `<edit-config>`. */
export interface Edit {
  readonly elements: readonly XmlElement[];
  readonly xml: string;
  /** It is the whole truth for the top-level nodes that it names. */
  readonly replace?: boolean | undefined;
  /** The top-level lists that JSON or YAML names as empty, which XML has no way to say. */
  readonly emptyLists?: readonly Pick<XmlElement, 'name' | 'namespace'>[];
}

/** The top-level nodes that some edits name. */
export function rootsOf(edits: readonly Edit[]): Pick<XmlElement, 'name' | 'namespace'>[] {
  return edits.flatMap(({ elements, emptyLists = [] }) => [...elements, ...emptyLists]);
}

/** `source` names the place of the elements in errors. */
export function editOf(read: () => Iterable<XmlElement>, source: string): Edit {
  try {
    const elements = Array.from(read());
    if (elements.length === 0) {
      throw new InputError({ file: source, message: 'holds no data; add some, or leave it out' });
    }
    return { elements, xml: elements.map(serializeElement).join('') };
  } catch (error) {
    return blameFile(error, source);
  }
}

/** The top-level data nodes of some XML. Iterating may throw an `XmlError`. */
export function* elementsIn(text: string, lines = true): Iterable<XmlElement> {
  for (const root of parseXmlElements(unframed(text), { lines })) yield* dataElementsOf(root);
}

export function parseEdit(text: string, source: string): Edit {
  return editOf(() => elementsIn(text), source);
}
