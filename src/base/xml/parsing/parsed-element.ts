import { quoted } from '../../text/printable.js';
import type { XmlAttribute, XmlElement } from '../element.js';
import { XmlError } from '../xml-error.js';
import { decodeReferences } from './references.js';
import { Scope, XML_NAMESPACE, XMLNS_NAMESPACE } from './scope.js';

const NONE: readonly never[] = [];

export type RawAttribute = readonly [name: string, value: string];

/** An element with its names resolved as Namespaces in XML 1.0 says. */
export class ParsedElement implements XmlElement {
  readonly name: string;
  readonly prefix: string;
  readonly namespace: string;
  readonly scope: Scope;
  readonly attributes: readonly XmlAttribute[];
  children: Iterable<XmlElement> = NONE;
  text = '';
  offset = 0;

  constructor(
    qualifiedName: string,
    readonly rawAttributes: readonly RawAttribute[] | undefined,
    outer: Scope,
    readonly line: number | undefined,
  ) {
    const colon = qualifiedName.indexOf(':');
    this.name = colon < 0 ? qualifiedName : qualifiedName.slice(colon + 1);
    this.prefix = colon < 0 ? '' : qualifiedName.slice(0, colon);
    this.scope = rawAttributes === undefined ? outer : this.declare(rawAttributes, outer);
    this.namespace = colon < 0 ? this.scope.defaultNamespace : this.resolve(this.prefix);
    this.attributes = rawAttributes === undefined ? NONE : this.resolveAttributes(rawAttributes);
  }

  private fail(fault: string): never {
    throw new XmlError('malformed', `in element ${quoted(this.name)}, ${fault}`, this.line);
  }

  private resolve(prefix: string): string {
    return (
      this.scope.resolve(prefix) ??
      this.fail(`prefix ${quoted(prefix)} is not declared; add an xmlns attribute for it`)
    );
  }

  private declare(attributes: readonly RawAttribute[], outer: Scope): Scope {
    const own = new Map<string, string>();
    for (const [name, value] of attributes) {
      if (!isDeclaration(name)) continue;
      const [prefix, namespace] = [name.slice('xmlns:'.length), decodeValue(value)];
      const isReserved = prefix === 'xmlns' || namespace === XMLNS_NAMESPACE;
      const misusesXml = (prefix === 'xml') !== (namespace === XML_NAMESPACE);
      if (isReserved || misusesXml || (prefix !== '' && namespace === '')) {
        this.fail(`${quoted(name)} cannot be bound to ${quoted(namespace)}`);
      }
      own.set(prefix, namespace);
    }
    return own.size === 0 ? outer : new Scope(own, outer);
  }

  private resolveAttributes(attributes: readonly RawAttribute[]): XmlAttribute[] {
    const resolved: XmlAttribute[] = [];
    for (const [qualifiedName, value] of attributes) {
      if (isDeclaration(qualifiedName)) continue;
      const colon = qualifiedName.indexOf(':');
      const [prefix, name] = [
        qualifiedName.slice(0, Math.max(colon, 0)),
        qualifiedName.slice(colon + 1),
      ];
      const namespace = colon < 0 ? '' : this.resolve(prefix);
      if (resolved.some((other) => other.name === name && other.namespace === namespace)) {
        this.fail(`attribute ${quoted(name)} is given twice, with two prefixes; remove one`);
      }
      resolved.push({ name, prefix, namespace, value: decodeValue(value) });
    }
    return resolved;
  }
}

function isDeclaration(name: string): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}

/** XML 1.0 section 3.3.3. */
function decodeValue(value: string): string {
  return decodeReferences(value.replace(/[\t\n]/g, ' '));
}
