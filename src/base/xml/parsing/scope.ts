import type { NamespaceScope } from '../element.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export class Scope implements NamespaceScope {
  readonly defaultNamespace: string;

  constructor(
    private readonly own: ReadonlyMap<string, string>,
    private readonly outer?: Scope,
  ) {
    this.defaultNamespace = own.get('') ?? outer?.defaultNamespace ?? '';
  }

  resolve(prefix: string): string | undefined {
    if (prefix === '') return this.defaultNamespace || undefined;
    if (prefix === 'xml') return XML_NAMESPACE;
    return this.own.get(prefix) ?? this.outer?.resolve(prefix);
  }

  bindings(): Map<string, string> {
    const all = this.outer?.bindings() ?? new Map<string, string>();
    for (const [prefix, namespace] of this.own) all.set(prefix, namespace);
    if (this.defaultNamespace === '') all.delete('');
    return all;
  }
}

export const NO_DECLARATIONS = new Scope(new Map());
