const REFERENCES: ReadonlyMap<string, string> = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['"', '&quot;'],
  ['\t', '&#9;'],
  ['\n', '&#10;'],
  ['\r', '&#13;'],
]);

// Each also matches what XML 1.0 cannot carry at all (section 2.2).
const UNSAFE_IN_TEXT = /[&<>]|[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const UNSAFE_IN_ATTRIBUTE = /[&<>"]|[^\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const NEEDS_A_LOOK = /[^\x20-\x25\x27-\x3b\x3d\x3f-\ud7ff]/;

function reference(character: string): string {
  return REFERENCES.get(character) ?? '\ufffd';
}

/** A carriage return is escaped too, since a parser would read it as a line feed. */
export function escapeText(text: string): string {
  return NEEDS_A_LOOK.test(text) ? text.replace(UNSAFE_IN_TEXT, reference) : text;
}

/** For a value in double quotes. */
export function escapeAttribute(value: string): string {
  return value.replace(UNSAFE_IN_ATTRIBUTE, reference);
}

const SLICE_LENGTH = 64 * 1024;

/** `text` in slices that can each be encoded alone: none ends inside a surrogate pair. */
export function* slicesOf(text: string): Iterable<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + SLICE_LENGTH;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield text.slice(start, end);
  }
}

/** Like {@link escapeText}, a slice at a time, for text that may be very long. */
export function* escapeInSlices(text: string): Iterable<string> {
  for (const slice of slicesOf(text)) yield escapeText(slice);
}

/** A character that XML cannot carry, even as a reference (XML 1.0 2.2). */
export const NOT_XML_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
