// Cuts snmpwalk's output into records, since a value may go on for several lines.
import { closingQuote, splitType } from './printed-value.js';

/** A name and its printed value; or, with no name, a line that is neither. */
export interface WalkRecord {
  readonly line: number;
  readonly name: string | undefined;
  readonly printed: string;
}

const NAME_START = String.raw`(?:[\w-]{1,128}::[\w-]+|\.?[\w-]{1,128}(?=[.[][\w"'\\]))`;
const WITH_EQUALS = new RegExp(
  String.raw`^[ \t]*(${NAME_START}(?:[.[].{1,4096}?)?)[ \t]{1,8}=(?:[ \t]|$)`,
);
/** -Oq prints no equals sign. */
const QUICK = new RegExp(
  String.raw`^(${NAME_START}(?:\.[\w-]+|\.\\?"[^"]*"|\.\\?'[^']*'|\[[^\]]*\]){1,128})(?: |$)`,
);
const REMARK =
  /^(End of MIB|Timeout: No Response|Error: OID not increasing|Error in packet|Reason: |Failed object: |Variables found: |Total traversal time|\S*[$#>] ?snmp(bulk)?(walk|get) )/;
const HEX_LINE = /^\s*[0-9A-F]{2}(\s|$)/i;

function startOf(line: string, form: RegExp): [name: string, printed: string] | undefined {
  const [whole, name] = form.exec(line) ?? [];
  return whole === undefined || name === undefined ? undefined : [name, line.slice(whole.length)];
}

/** The line after the one on which a string in quotes ends, if `text` opens one. */
function afterQuotes(lines: readonly string[], first: number, text: string): number | undefined {
  if (!text.startsWith('"')) return undefined;
  const [stem = ''] = /^\W*[\w-]+[.:[]/.exec(lines[first] ?? '') ?? [];
  for (let at = first; at < lines.length; at++) {
    const line = at === first ? text : (lines[at] ?? '');
    // A quote that is part of the text must not swallow the records that follow.
    if (at > first && line.startsWith(stem) && WITH_EQUALS.test(line)) break;
    const quote = closingQuote(line, at === first ? 1 : 0);
    if (quote >= 0) return line.slice(quote + 1).trim() === '' ? at + 1 : undefined;
  }
  return undefined;
}

/** With -OT each line of hex ends in its text, in brackets, and that may hold line feeds. */
function afterHex(lines: readonly string[], first: number): number {
  let [end, isInText] = [first, false];
  do {
    const line = lines[end++] ?? '';
    isInText = (isInText || line.includes('  [')) && !line.endsWith(']');
  } while (isInText ? (lines[end]?.length ?? Infinity) <= 17 : HEX_LINE.test(lines[end] ?? ''));
  return end;
}

/** The line after the last of a value that starts on line `first`. */
function afterValue(
  lines: readonly string[],
  first: number,
  printed: string,
  form: RegExp,
): number {
  const [type, text] = splitType(printed);
  const quotedEnd = afterQuotes(lines, first, text);
  if (quotedEnd !== undefined) return quotedEnd;
  if (/^(Hex|Opaque)/.test(type ?? '')) return afterHex(lines, first);
  const mayGoOn =
    type === undefined ? !/^(No |\d+$)/.test(text) : type === 'STRING' || type === 'BITS';
  if (!mayGoOn) return first + 1;
  const goesOn = (line: string) => !form.test(line) && !REMARK.test(line);
  let end = first + 1;
  while (end < lines.length && goesOn(lines[end] ?? '')) end++;
  if (form.test(lines[end] ?? '')) return end;
  while (end > first + 1 && lines[end - 1]?.trim() === '') end--;
  return end;
}

/** Text copied from a terminal may have spaces after every line, even after a number. */
function linesOf(text: string): string[] {
  const lines = text.split('\n');
  const isPadded = / = (INTEGER|Counter32|Gauge32): \d+[ \t]+$/m.test(text);
  return isPadded ? lines.map((line) => line.trimEnd()) : lines;
}

export function walkRecords(text: string): WalkRecord[] {
  const lines = linesOf(text);
  const count = (form: RegExp) => lines.slice(0, 1000).filter((line) => form.test(line)).length;
  const form = count(QUICK) > 2 * count(WITH_EQUALS) ? QUICK : WITH_EQUALS;
  const records: WalkRecord[] = [];
  for (let at = 0, end; at < lines.length; at = end) {
    const line = lines[at] ?? '';
    const [name, start = line] = startOf(line, form) ?? [];
    end = name === undefined ? at + 1 : afterValue(lines, at, start, form);
    const printed =
      end === at + 1 ? start : [start, lines.slice(at + 1, end).join('\n')].join('\n');
    if (line.trim() !== '') records.push({ line: at + 1, name, printed });
  }
  return records;
}
