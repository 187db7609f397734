// Anydata and anyxml are kept as XML, which has no numbers and no arrays. Where a model describes
// the content, it says which is meant. Elsewhere the JSON form is guessed from the XML, and content
// that came as JSON gets an attribute wherever that guess would be wrong.
import { attributeOf, type XmlElement } from '../../../base/index.js';
import type { BranchSchema, DataSchema } from '../../../models/yang/index.js';

const HINTS = 'urn:lockstep:json';

/** Followed by the name of a module that is not served, and so has no known namespace. */
export const UNSERVED_MODULE = 'urn:lockstep:json:module:';

/** 'array' is on an array's only entry; 'literal' says that the text is JSON itself. */
export type Hint = 'array' | 'string' | 'object' | 'literal';

export function hintsAttribute(hints: readonly Hint[]): string {
  return hints.length === 0 ? '' : ` xmlns:json="${HINTS}" json:as="${hints.join(' ')}"`;
}

export function hasHint(element: XmlElement, hint: Hint): boolean {
  return attributeOf(element, 'as', HINTS)?.split(' ').includes(hint) ?? false;
}

/** Whether text without a hint is written as a number or a boolean. */
export function looksLikeLiteral(text: string): boolean {
  return /^(true|false|0|-?[1-9]\d{0,8})$/.test(text);
}

export function branchOrNothing(node: DataSchema | undefined): BranchSchema | undefined {
  return node && 'children' in node ? node : undefined;
}
