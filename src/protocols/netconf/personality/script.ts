import {
  attributeOf,
  InputError,
  isBlank,
  quoted,
  serializeElement,
  unframed,
  XmlError,
  type XmlElement,
} from '../../../base/index.js';
import { holding } from '../wire/elements.js';
import type { ScriptedReply } from './personality.js';

/** A scripted reply whose XML has been checked. */
export interface CheckedReply extends Omit<ScriptedReply, 'match' | 'run'> {
  readonly match: XmlElement | undefined;
  readonly run: XmlElement | undefined;
}

const DECLARATION = /^\s*<\?xml[^>]*\?>/;

function parsed({ rpc }: ScriptedReply, key: string, xml: string, namespace?: string): XmlElement {
  try {
    return holding(xml, namespace);
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const place = `the ${key} scripted for ${quoted(rpc)}`;
    throw new InputError(`${place} is not well-formed XML: ${cause.message}`, { cause });
  }
}

function checkedContent(scripted: ScriptedReply, reply: string): string {
  const xml = unframed(reply).replace(DECLARATION, '').trim();
  if (xml === '') throw new InputError(`the reply scripted for ${quoted(scripted.rpc)} is empty`);
  const [first] = parsed(scripted, 'reply', xml).children;
  if (first?.name !== 'rpc-reply') return xml;
  return Array.from(first.children, serializeElement).join('');
}

/** Throws an `InputError` at a mistake. A `replyFile` must have been read into `reply`. */
export function checkReply(scripted: ScriptedReply): CheckedReply {
  const { rpc, match, run, reply, handler, error } = scripted;
  if (error && [run, reply, handler].some((other) => other !== undefined)) {
    throw new InputError(`the reply scripted for ${quoted(rpc)} is an error, and can do no more`);
  }
  const operations = run === undefined ? [] : [...parsed(scripted, 'run', run).children];
  if (run !== undefined && operations.length !== 1) {
    throw new InputError(`the run scripted for ${quoted(rpc)} must be one operation, as XML`);
  }
  return {
    ...scripted,
    match: match === undefined ? undefined : parsed(scripted, 'match', match, ''),
    run: operations[0],
    reply: reply === undefined ? undefined : checkedContent(scripted, reply),
  };
}

const words = (text: string): string => text.trim().replace(/\s+/g, ' ');

function contains(element: XmlElement, pattern: XmlElement): boolean {
  if (!isBlank(pattern.text) && words(pattern.text) !== words(element.text)) return false;
  const hasAttribute = ({ name, namespace, value }: XmlElement['attributes'][number]): boolean =>
    attributeOf(element, name, namespace) === value;
  if (!pattern.attributes.every(hasAttribute)) return false;
  return [...pattern.children].every((wanted) => {
    for (const child of element.children) if (matches(child, wanted)) return true;
    return false;
  });
}

function matches(element: XmlElement, pattern: XmlElement): boolean {
  const isInNamespace = pattern.namespace === '' || pattern.namespace === element.namespace;
  return element.name === pattern.name && isInNamespace && contains(element, pattern);
}

/** A pattern may be the request's own element, to test its attributes or its namespace. */
function inputMatches(input: XmlElement, pattern: XmlElement): boolean {
  const [only, another] = pattern.children;
  return contains(input, pattern) || (only !== undefined && !another && matches(input, only));
}

function descendantNamed(element: XmlElement, name: string): XmlElement | undefined {
  for (const child of element.children) {
    const found = child.name === name ? child : descendantNamed(child, name);
    if (found) return found;
  }
  return undefined;
}

/** The scripted replies of one device, with how often each has been used. */
export class Script {
  private entries: { reply: CheckedReply; left: number }[] = [];

  constructor(replies: readonly CheckedReply[] = []) {
    this.replace(replies);
  }

  replace(replies: readonly CheckedReply[]): void {
    this.entries = replies.map((reply) => ({ reply, left: reply.times ?? Infinity }));
  }

  /** The reply for an operation, and its input. For an action that is the action's own element. */
  take(operation: XmlElement): { reply: CheckedReply; input: XmlElement } | undefined {
    for (const entry of this.entries) {
      const { reply } = entry;
      if (entry.left === 0) continue;
      const inner = operation.name === 'action' ? descendantNamed(operation, reply.rpc) : undefined;
      const input = operation.name === reply.rpc ? operation : inner;
      if (!input) continue;
      // The keys that lead to an action are outside its own element.
      const { match } = reply;
      if (match && !inputMatches(input, match) && !(inner && contains(operation, match))) continue;
      entry.left -= 1;
      return { reply, input };
    }
    return undefined;
  }
}
