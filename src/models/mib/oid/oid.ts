/** An OBJECT IDENTIFIER, or a part of one, as its arcs. */
export type Oid = readonly number[];

/** RFC 2578 3.5. */
export const MAX_ARCS = 128;
export const MAX_ARC = 0xffffffff;

/** The arcs of dotted text, with or without a leading dot; undefined if it is not an OID. */
export function parseOid(text: string): Oid | undefined {
  const parts = text.replace(/^\./, '').split('.', MAX_ARCS + 1);
  const isArc = (part: string) => /^\d{1,10}$/.test(part) && Number(part) <= MAX_ARC;
  return parts.length <= MAX_ARCS && parts.every(isArc) ? parts.map(Number) : undefined;
}

export function formatOid(oid: Oid): string {
  return oid.join('.');
}

/** The order of a walk. */
export function compareOids(a: Oid, b: Oid): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    if (a[at] !== b[at]) return (a[at] ?? 0) - (b[at] ?? 0);
  }
  return a.length - b.length;
}

export function isWithin(oid: Oid, subtree: Oid): boolean {
  return subtree.every((arc, at) => oid[at] === arc);
}
