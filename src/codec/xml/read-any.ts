import type { Work } from '../../base/work/work.js';
import type { XmlElement } from '../../base/xml/element.js';
import { isBlank } from '../../base/xml/query.js';
import { serializeInPieces } from '../../base/xml/serialize.js';
import type { AnySchema } from '../../models/yang/schema.js';
import { AnyText } from '../../data/structure/any-content.js';
import type { Pace } from '../../data/structure/pace.js';
import type { AnyContent } from '../../data/tree.js';
import { isInstruction } from './attributes.js';
import { elementFault } from '../../data/edit/build/fault.js';

const PIECES_PER_JOIN = 4096;

/** A copy of anydata or anyxml, less the attributes that were meant for the server. */
export function* readAny(element: XmlElement, schema: AnySchema, pace: Pace): Work<AnyContent> {
  const { name, namespace, children, text, scope } = element;
  if (schema.kind === 'anydata' && !isBlank(text)) {
    throw elementFault(
      'invalid-value',
      name,
      `${name} is anydata, which holds elements and no text`,
    );
  }
  const attributes = element.attributes.filter((attribute) => !isInstruction(attribute, schema));
  const [blocks, pieces]: [string[], string[]] = [[], []];
  for (const piece of serializeInPieces({ name, namespace, attributes, children, text, scope })) {
    if (pieces.push(piece) === PIECES_PER_JOIN) blocks.push(pieces.splice(0).join(''));
    if (pace.isDue()) yield;
  }
  return new AnyText(blocks.concat(pieces).join(''));
}
