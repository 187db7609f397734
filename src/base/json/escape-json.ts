const NEEDS_ESCAPE = /[^\x20\x21\x23-\x5b\x5d-\ud7ff]/;

/** The inside of a JSON string. Most text needs no escape, and is then not copied. */
export function escapeJson(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}
