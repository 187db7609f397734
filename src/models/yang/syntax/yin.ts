// YIN is YANG written as XML (RFC 7950 13).
import {
  attributeOf,
  childNamed,
  hasChildren,
  InputError,
  isBlank,
  parseXml,
  quoted,
  XmlError,
  type XmlElement,
} from '../../../base/index.js';
import { wordsOf } from './statement.js';

const YIN = 'urn:ietf:params:xml:ns:yang:yin:1';

/** The attribute that holds each keyword's argument, where that is not `name`. */
const ATTRIBUTES = new Map(
  Object.entries({
    condition: 'must when',
    date: 'revision revision-date',
    module: 'belongs-to import include',
    tag: 'unique',
    'target-node': 'augment deviation refine',
    uri: 'namespace',
    value: `config default deviate error-app-tag fraction-digits key length mandatory max-elements
      min-elements modifier ordered-by path pattern position prefix presence range require-instance
      status value yang-version yin-element`,
  }).flatMap(([attribute, keywords]) => wordsOf(keywords).map((keyword) => [keyword, attribute])),
);

/** The keywords whose argument is a child element. */
const ELEMENTS = new Map([
  ...wordsOf('contact description organization reference').map((word) => [word, 'text'] as const),
  ['error-message', 'value'],
]);

/** The YANG text of a YIN module. Each statement stays on its line, so that errors name the right one. */
export function yangOfYin(xml: string, file: string): string {
  try {
    const root = parseXml(xml, { lines: true });
    if (root.namespace === YIN) return new YangWriter(root, file).text;
    const message = `expected a module in the namespace ${YIN}, found ${quoted(root.name)}`;
    throw new InputError({ file, line: root.line, message });
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    throw new InputError({ file, line: cause.line, message: cause.message }, { cause });
  }
}

class YangWriter {
  text = '';
  #line = 1;
  readonly #own: { namespace: string | undefined; prefix: string | undefined };

  constructor(
    root: XmlElement,
    private readonly file: string,
  ) {
    const [namespace, prefix] = ['namespace', 'prefix'].map((name) => childNamed(root, name, YIN));
    this.#own = {
      namespace: namespace && attributeOf(namespace, 'uri'),
      prefix: prefix && attributeOf(prefix, 'value'),
    };
    this.#statement(root, 0);
    this.text += '\n';
  }

  #statement(element: XmlElement, depth: number): void {
    const children = [...element.children];
    const isExtension = element.namespace !== YIN;
    const argument = (isExtension ? extensionArgument : keywordArgument)(element, children);
    const breaks = Math.max(0, (element.line ?? 0) - this.#line);
    this.#write(
      breaks > 0 ? '\n'.repeat(breaks) + '  '.repeat(depth) : ' '.repeat(Math.min(depth, 1)),
    );
    this.#write(isExtension ? `${this.#prefixOf(element)}:${element.name}` : element.name);
    if (argument !== undefined) this.#write(` ${literal(argument)}`);
    this.#write(children.length > 0 ? ' {' : ';');
    for (const child of children) this.#statement(child, depth + 1);
    if (children.length > 0) this.#write(' }');
  }

  #prefixOf({ name, namespace, prefix, line }: XmlElement): string {
    const found = namespace === this.#own.namespace ? this.#own.prefix : prefix;
    if (found) return found;
    const message = `${name} is no YIN element; write an extension with the prefix of its module`;
    throw new InputError({ file: this.file, line, message });
  }

  #write(text: string): void {
    this.text += text;
    if (text.includes('\n')) this.#line += text.split('\n').length - 1;
  }
}

/** Takes an argument that is an element out of `children`. */
function keywordArgument(element: XmlElement, children: XmlElement[]): string | undefined {
  const holder = ELEMENTS.get(element.name);
  if (holder === undefined) return attributeOf(element, ATTRIBUTES.get(element.name) ?? 'name');
  const index = children.findIndex(({ name, namespace }) => name === holder && namespace === YIN);
  return index < 0 ? undefined : children.splice(index, 1)[0]?.text;
}

/** Only the extension's definition names its argument, so it is told by its form. */
function extensionArgument(element: XmlElement, children: XmlElement[]): string | undefined {
  const attribute = element.attributes.find(({ namespace }) => namespace === '');
  const [child] = children;
  if (attribute || child?.namespace !== element.namespace) return attribute?.value;
  const isText = child.attributes.length === 0 && !hasChildren(child) && !isBlank(child.text);
  return isText ? children.shift()?.text : undefined;
}

/** Single quotes keep every character as it is (RFC 7950 6.1.3). */
function literal(text: string): string {
  if (/^[\w.:-]+$/.test(text)) return text;
  if (!/["\\\n\t]/.test(text)) return `"${text}"`;
  return `'${text.replaceAll("'", `' + "'" + '`)}'`;
}
