import { isBlank, serializeInPieces, type Paced, type XmlElement } from '../../base/index.js';
import type { AnySchema } from '../../models/yang/index.js';
import { AnyText, elementFault, type AnyContent, type Pace } from '../../data/index.js';
import { isInstruction } from './attributes.js';

const PIECES_PER_JOIN = 4096;

/** A copy of anydata or anyxml, less the attributes that were meant for the server. */
export function* readAny(element: XmlElement, schema: AnySchema, pace: Pace): Paced<AnyContent> {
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
