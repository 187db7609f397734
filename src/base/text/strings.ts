// How V8 holds a string decides what it costs to compare and to keep.

/** A shorter substring is a copy. A longer one points into its source, and keeps that alive. */
const SHORTEST_SLICE = 13;

/** The one shared copy of `text`. Two such strings are compared by address. */
export function interned(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

/** `text` apart from whatever it was cut out of. */
export function detached(text: string): string {
  return text.length < SHORTEST_SLICE ? text : [text.charAt(0), text.slice(1)].join('');
}
