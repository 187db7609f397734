import {
  InputError,
  messageOf,
  parseXmlElements,
  XmlError,
  type XmlElement,
} from '../../../base/index.js';

/** An XML element or a JSON member, without its namespace. */
export interface Item {
  readonly name: string;
  readonly text: string;
  readonly children: readonly Item[];
}

const DEEPEST = 16;
const URI = /\b(?:urn|https?):[^\s"']*[^\s"',]/g;

/** Reads XML, RFC 7951 JSON, or capabilities as a client prints them. */
export function itemsIn(text: string, file: string): readonly Item[] {
  if (/^\s*\{/.test(text)) return ofJson('', parseJson(text, file), 0);
  if (!/^\s*</.test(text)) {
    return Array.from(text.matchAll(URI), ([uri]) => ({
      name: 'capability',
      text: uri,
      children: [],
    }));
  }
  // A transcript of a session has an end mark after each message, and people paste & unescaped.
  const xml = text.replace(/\]\]>\]\]>|<\?xml\s.*?\?>/g, '').replace(/&(?=[\w-]+=)/g, '&amp;');
  try {
    return Array.from(parseXmlElements(xml, { lines: true }), ofXml);
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    throw new InputError({ file, line: cause.line, message: cause.message }, { cause });
  }
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new InputError({ file, message: `is not valid JSON: ${messageOf(cause)}` }, { cause });
  }
}

function ofXml({ name, text, children }: XmlElement): Item {
  return { name, text: text.trim(), children: Array.from(children, ofXml) };
}

function ofJson(member: string, value: unknown, depth: number): Item[] {
  if (depth > DEEPEST || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((entry) => ofJson(member, entry, depth + 1));
  const name = member.replace(/.*:/, '');
  if (typeof value === 'string') return [{ name, text: value, children: [] }];
  const members = typeof value === 'object' ? Object.entries(value) : [];
  return [
    { name, text: '', children: members.flatMap(([key, one]) => ofJson(key, one, depth + 1)) },
  ];
}
