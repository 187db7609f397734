import {
  InputError,
  JsonError,
  parseJson,
  parseXmlElements,
  runNow,
  XmlError,
  type JsonNode,
  type XmlElement,
} from '../../../base/index.js';

/** An XML element or a JSON member, without its namespace. */
export interface Item {
  readonly name: string;
  readonly text: string;
  readonly children: readonly Item[];
}

const DEEPEST = 16;
const URI = /\b(?:urn|https?):[^\s"'<>]*[^\s"'<>,]/g;
/** A tag such as these tells XML from a list of URIs, whatever a terminal has put before it. */
const FIRST_ELEMENT =
  /<(?:[\w-]+:)?(?:hello|rpc-reply|data|capabilities|capability|modules-state|yang-library)[\s>]/;
const JSON_START = /^\s*\{\s*(?:"|\})/m;
/** The marks of both framings (RFC 6242 4), and the declaration of each message. */
const BETWEEN_MESSAGES = /\]\]>\]\]>|\n#(?:\d+|#)(?:\n|$)|<\?xml\s.*?\?>/g;

/** Leaves out what is around the document, such as a login banner, a prompt or HTTP headers. */
function documentIn(text: string, start: number, lastCharacter: string): string {
  const linesBefore = text.slice(0, start).replace(/[^\n]/g, '');
  const end = text.lastIndexOf(lastCharacter);
  return linesBefore + text.slice(start, end < start ? undefined : end + 1);
}

function xmlItems(xml: string): Item[] {
  // People paste & unescaped.
  const escaped = xml.replace(/&(?=[\w-]+=)/g, '&amp;');
  return Array.from(parseXmlElements(escaped, { lines: true }), ofXml);
}

function readItems(text: string): readonly Item[] {
  const messages = `\n${text}`.replace(BETWEEN_MESSAGES, '').replace(/^\n/, '');
  const [xmlStart, jsonStart] = [messages.search(FIRST_ELEMENT), text.search(JSON_START)];
  if (/^\s*</.test(messages) && />\s*$/.test(messages)) return xmlItems(messages);
  if (jsonStart >= 0 && (xmlStart < 0 || jsonStart < xmlStart)) {
    return ofJson('', runNow(parseJson(Buffer.from(documentIn(text, jsonStart, '}')))), 0);
  }
  if (xmlStart >= 0) return xmlItems(documentIn(messages, xmlStart, '>'));
  return Array.from(text.matchAll(URI), ([uri]) => ({
    name: 'capability',
    text: uri,
    children: [],
  }));
}

/** Reads XML, RFC 7951 JSON, or capabilities as a client prints them. */
export function itemsIn(text: string, file: string): readonly Item[] {
  try {
    return readItems(text);
  } catch (cause) {
    if (!(cause instanceof XmlError || cause instanceof JsonError)) throw cause;
    throw new InputError({ file, line: cause.line, message: cause.message }, { cause });
  }
}

function ofXml({ name, text, children }: XmlElement): Item {
  return { name, text: text.trim(), children: Array.from(children, ofXml) };
}

function ofJson(member: string, node: JsonNode, depth: number): Item[] {
  if (depth > DEEPEST || node.kind === 'null') return [];
  const inner = node.kind === 'array' || node.kind === 'object' ? [...node.children()] : [];
  if (node.kind === 'array') return inner.flatMap((entry) => ofJson(member, entry, depth + 1));
  const name = member.replace(/.*:/, '');
  if (node.kind === 'string') {
    // Ansible and scripts save a hello as a list such as "server_capabilities".
    const isCapability = name.endsWith('capabilities');
    return [{ name: isCapability ? 'capability' : name, text: node.text.trim(), children: [] }];
  }
  return [{ name, text: '', children: inner.flatMap((one) => ofJson(one.name, one, depth + 1)) }];
}
