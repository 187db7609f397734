import { hasChildren, type NamespaceScope, type XmlElement } from '../../base/index.js';
import {
  isXPathType,
  mayNeedPrefixes,
  ValueError,
  valueParser,
  type NameResolver,
  type Schema,
} from '../../models/yang/index.js';
import { blameValue, elementFault, type Leaf } from '../../data/index.js';

interface LeafReader {
  readonly parse: (text: string, names: NameResolver) => string;
  /** Texts seen before. A column's few values are then parsed once, and held in memory once. */
  readonly seen: Map<string, string>;
  /** The scope that `seen` holds for, if the texts may have prefixes. */
  scope: NamespaceScope | undefined;
}

const VALUES_REMEMBERED = 16;

export function namesInScope(
  schema: Schema,
  scope: () => NamespaceScope | undefined,
): NameResolver {
  const moduleOf = (prefix: string) => schema.moduleInNamespace.get(scope()?.resolve(prefix) ?? '');
  return { schema, moduleOf, notation: 'xml' };
}

function isXPathFilter({ name, type }: Leaf): boolean {
  return name.endsWith('xpath-filter') && isXPathType(type);
}

/** Makers' samples put an address on a line of its own, and their routers take it. */
function orTrimmed(parse: LeafReader['parse']): LeafReader['parse'] {
  return (text, names) => {
    try {
      return parse(text, names);
    } catch (thrown) {
      if (!(thrown instanceof ValueError) || text.trim() === text) throw thrown;
      return parse(text.trim(), names);
    }
  };
}

/** Turns the text of leaves into canonical values, for one document. Throws a `Fault`. */
export class ValueReader {
  private readonly readers = new Map<Leaf, LeafReader>();
  private scope: NamespaceScope | undefined;
  private readonly names: NameResolver;

  constructor(schema: Schema) {
    this.names = namesInScope(schema, () => this.scope);
  }

  read(leaf: Leaf, element: XmlElement): string {
    if (!hasChildren(element)) return this.parse(leaf, element.text, element.scope);
    const [child] = element.children;
    const message = `${leaf.name} takes a value and no elements; write "<" in a value as "&lt;"`;
    throw elementFault('unknown-element', child?.name ?? leaf.name, message);
  }

  parse(leaf: Leaf, text: string, scope: NamespaceScope): string {
    const reader = this.readers.get(leaf) ?? this.readerFor(leaf, scope);
    const { parse, seen } = reader;
    if (reader.scope && reader.scope !== scope) {
      reader.scope = scope;
      seen.clear();
    }
    const known = seen.get(text);
    if (known !== undefined) return known;
    this.scope = scope;
    try {
      const value = parse(text, this.names);
      if (seen.size < VALUES_REMEMBERED) seen.set(text, value);
      return value;
    } catch (thrown) {
      return blameValue(thrown, leaf.name);
    }
  }

  private readerFor(leaf: Leaf, scope: NamespaceScope): LeafReader {
    const plain = valueParser(leaf.type);
    const parse = isXPathFilter(leaf) ? this.withModuleNames(plain) : plain;
    const reader = {
      parse: this.names.schema.isLenient ? orTrimmed(parse) : parse,
      seen: new Map<string, string>(),
      scope: mayNeedPrefixes(leaf.type) ? scope : undefined,
    };
    this.readers.set(leaf, reader);
    return reader;
  }

  /** In a filter, a module's name is a prefix that needs no declaration (RFC 8639 4, RFC 8641 5). */
  private withModuleNames(parse: LeafReader['parse']): LeafReader['parse'] {
    return (text, names) => {
      const moduleOf = (prefix: string) =>
        this.scope?.resolve(prefix) === undefined
          ? names.schema.moduleNamed.get(prefix)
          : names.moduleOf(prefix);
      return parse(text, { ...names, moduleOf });
    };
  }
}
