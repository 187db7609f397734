const ENTITIES: ReadonlyMap<string, string> = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

const CHARACTER_REFERENCE = /^#(?:x[0-9a-fA-F]+|[0-9]+)$/;

/** XML 1.0 section 2.2. */
function isCharacter(code: number): boolean {
  if (code < 0x20) return code === 0x9 || code === 0xa || code === 0xd;
  return code <= 0xd7ff || (code >= 0xe000 && code <= 0xfffd) || (code > 0xffff && code < 0x110000);
}

/** What `&name;` stands for, or undefined if XML does not allow it. */
export function referent(name: string): string | undefined {
  if (!name.startsWith('#')) return ENTITIES.get(name);
  const code = CHARACTER_REFERENCE.test(name) ? Number(`0${name.slice(1)}`) : 0;
  return isCharacter(code) ? String.fromCodePoint(code) : undefined;
}

/** For text whose references have been checked. */
export function decodeReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&([^;]+);/g, (whole, name: string) => referent(name) ?? whole);
}
