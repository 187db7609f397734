// Cuts snmpwalk's output into records. A value may go on for several lines, and one of those may
// look like a record itself.
import { compareOids, isWithin, type Oid } from '../../../models/mib/index.js';
import type { NameReader } from './name-reader.js';
import { splitType } from './printed-types.js';
import { closingQuote } from './printed-value.js';
import { walkLines } from './walk-lines.js';

/** A name and its printed value; or, with no name, a line that is neither. */
export interface WalkRecord {
  readonly line: number;
  readonly name: string | undefined;
  readonly printed: string;
  /** A line of a value without quotes that could also be a record of its own. */
  readonly doubtful?: string | undefined;
}

const NAME_START = String.raw`(?:[\w-]{1,128}::[\w-]+|\.?[\w-]{1,128}(?=[.[][\w"'\\]))`;
/** Junos pads its names to a column. */
const WITH_EQUALS = new RegExp(
  String.raw`^[ \t]*(${NAME_START}(?:[.[].{1,4096}?)?)[ \t]{1,40}=(?:[ \t]|$)`,
);
/** -Oq prints no equals sign. */
const QUICK = new RegExp(
  String.raw`^(${NAME_START}(?:\.[\w-]+|\.\\?"[^"]*"|\.\\?'[^']*'|\[[^\]]*\]){1,128})(?:[ \t]|$)`,
);
const REMARK =
  /^(End of MIB|Timeout: No Response|Error: OID not increasing|Error in packet|Variables found: |Total traversal time|\S*[$#>] ?(snmp(bulk)?(walk|get)|show snmp mib) )/;
const HEX_LINE = /^\s*[0-9A-F]{2}(\s|$)/i;
/** Values that snmpwalk prints without a type. */
const UNTYPED = /^("|NULL|No (Such|more) )/;
/** How far to look for the record that goes on from where a string began. */
const LOOK_AHEAD = 20;

/** With -OT each line of hex ends in its text, in brackets, and that may hold line feeds. */
function afterHex(lines: readonly string[], first: number): number {
  let [end, isInText] = [first, false];
  do {
    const line = lines[end++] ?? '';
    isInText = (isInText || line.includes('  [')) && !line.endsWith(']');
  } while (isInText ? (lines[end]?.length ?? Infinity) <= 17 : HEX_LINE.test(lines[end] ?? ''));
  return end;
}

class Cutter {
  private readonly form: RegExp;

  constructor(
    private readonly lines: readonly string[],
    private readonly names: NameReader,
  ) {
    const count = (form: RegExp) => lines.slice(0, 1000).filter((line) => form.test(line)).length;
    this.form = count(QUICK) > 2 * count(WITH_EQUALS) ? QUICK : WITH_EQUALS;
  }

  *records(): Iterable<WalkRecord> {
    const { lines } = this;
    for (let at = 0, end; at < lines.length; at = end) {
      const line = lines[at] ?? '';
      const [name, start = line] = this.startAt(at) ?? [];
      end = name === undefined ? at + 1 : this.afterValue(at, start);
      const printed = end === at + 1 ? start : `${start}\n${lines.slice(at + 1, end).join('\n')}`;
      const isBare = end > at + 1 && !splitType(start)[1].startsWith('"');
      const rest = isBare ? lines.slice(at + 1, end) : [];
      const doubtful = rest.find((_, offset) => this.instanceAt(at + 1 + offset));
      if (line.trim() !== '') yield { line: at + 1, name, printed, doubtful };
    }
  }

  private startAt(at: number): [name: string, printed: string] | undefined {
    const line = this.lines[at] ?? '';
    const [whole, name] = this.form.exec(line) ?? [];
    return whole === undefined || name === undefined ? undefined : [name, line.slice(whole.length)];
  }

  private instanceAt(at: number) {
    const [name] = this.startAt(at) ?? [];
    const resolved = name === undefined ? undefined : this.names.resolve(name);
    return resolved && 'oid' in resolved ? resolved : undefined;
  }

  /** The line after the last of a value that starts on line `first`. */
  private afterValue(first: number, printed: string): number {
    const { lines } = this;
    const [type, text] = splitType(printed);
    const quotedEnd = text.startsWith('"') ? this.afterQuotes(first, text) : undefined;
    if (quotedEnd !== undefined) return quotedEnd;
    if (type === 'Hex-STRING' || type === 'Opaque') return afterHex(lines, first);
    const mayGoOn = type ? /STRING|BITS/.test(type) : !/^(No |\d+$)/.test(text);
    if (!mayGoOn) return first + 1;
    let end = first + 1;
    while (end < lines.length && !this.endsText(first, end, type !== undefined)) end++;
    if (this.startAt(end)) return end;
    while (end > first + 1 && lines[end - 1]?.trim() === '') end--;
    return end;
  }

  /** The line after the one on which a string in quotes ends, if it does. */
  private afterQuotes(first: number, text: string): number | undefined {
    let lastRecord: number | undefined;
    for (let at = first; at < this.lines.length; at++) {
      const line = at === first ? text : (this.lines[at] ?? '');
      if (at > first && this.startAt(at)) lastRecord = at;
      const quote = closingQuote(line, at === first ? 1 : 0);
      if (quote < 0) continue;
      // UCD-SNMP prints a short string's octets after it.
      if (!/^\s*(Hex: [0-9A-F ]*)?$/.test(line.slice(quote + 1))) return undefined;
      return lastRecord !== undefined && this.hasOwnQuote(lastRecord, first) ? undefined : at + 1;
    }
    return undefined;
  }

  /**
   * Whether the quote that seems to close the string of line `first` belongs to the record at `at`.
   * With a display hint, snmpwalk adds no quotes and escapes none, so a text may start with one.
   */
  private hasOwnQuote(at: number, first: number): boolean {
    const [opened, closing] = [this.instanceAt(first), this.instanceAt(at)];
    if (opened?.object && opened.object.codec.syntax.hint === undefined) return false;
    if (opened && closing && compareOids(closing.oid, opened.oid) <= 0) return false;
    const typeAt = (line: number) => splitType(this.startAt(line)?.[1] ?? '')[0];
    return typeAt(at) === typeAt(first);
  }

  /** Whether line `at` is past the text without quotes that starts on line `first`. */
  private endsText(first: number, at: number, isTyped: boolean): boolean {
    const [, printed] = this.startAt(at) ?? [];
    if (printed === undefined) return REMARK.test(this.lines[at] ?? '');
    const other = this.instanceAt(at);
    if (isTyped && !other && !splitType(printed)[0] && !UNTYPED.test(printed)) return false;
    const own = this.instanceAt(first);
    const next = own && this.neighbourAfter(own.oid, own.object?.oid ?? own.oid.slice(0, -1), at);
    if (!own || !next) return true;
    // A walk is in order, so what is not between two neighbours is no record.
    if (!other) return splitType(printed)[0] !== undefined;
    return compareOids(own.oid, other.oid) <= 0 && compareOids(other.oid, next) <= 0;
  }

  /** The first record from line `from` on that is a later instance of `object` or of a sibling. */
  private neighbourAfter(oid: Oid, object: Oid, from: number): Oid | undefined {
    for (let at = from; at < from + LOOK_AHEAD && !REMARK.test(this.lines[at] ?? ''); at++) {
      const next = this.instanceAt(at)?.oid;
      if (next && isWithin(next, object.slice(0, -1)) && compareOids(next, oid) > 0) return next;
    }
    return undefined;
  }
}

export function walkRecords(text: string, names: NameReader): WalkRecord[] {
  return [...new Cutter(walkLines(text), names).records()];
}
