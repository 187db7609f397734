const CONTROL_CODES = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** A value that has one of these looks right, and so its refusal would make no sense. */
const INVISIBLE = /[\u00a0\u200b\u202f\ufeff]/g;
const LONGEST_QUOTE = 80;

function escapeCode(code: string): string {
  return `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** `text` as one line that cannot drive a terminal or forge a log line. */
export function printable(text: string): string {
  return text.replace(CONTROL_CODES, escapeCode);
}

/** Like {@link printable}, but line feeds and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(CONTROL_CODES, (code) => ('\n\t'.includes(code) ? code : escapeCode(code)));
}

/** `text`, cut between characters if it is longer than `most`. */
export function shortened(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** A user's value for an error message: in quotes, on one line, and cut if long. */
export function quoted(text: string): string {
  return `"${printable(shortened(text, LONGEST_QUOTE)).replace(INVISIBLE, escapeCode)}"`;
}
