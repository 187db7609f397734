// UTF-8 would turn a lone surrogate into U+FFFD, so the rare text that has one is stored as JSON.
const ESCAPED = '\x01';

export function toWellFormed(text: string): string {
  const isPlain = !text.startsWith(ESCAPED) && text.isWellFormed();
  return isPlain ? text : ESCAPED + JSON.stringify(text);
}

export function fromWellFormed(stored: string): string {
  return stored.startsWith(ESCAPED) ? (JSON.parse(stored.slice(1)) as string) : stored;
}
