// A yang:xpath1.0 is a string whose prefixes belong to the document it came in. Its canonical form
// has module names as prefixes, so that it keeps its meaning when stored.
import type { Schema, YangType } from '../schema.js';
import { parseXPath, XPathError } from '../xpath/parse-xpath.js';
import { derivesFrom } from './alternatives.js';
import type { NameResolver } from './name-resolver.js';
import { type Misfit, misfit } from './reader.js';

const LITERAL_OR_NAME = /'[^']*'|"[^"]*"|[A-Za-z_][\w.-]*(?::(?!:))?/g;
const IDENTITY_LITERAL = /^(['"])([A-Za-z_][\w.-]*):([A-Za-z_][\w.-]*)['"]$/;

export function isXPathType(type: YangType): boolean {
  return derivesFrom(type, 'ietf-yang-types', 'xpath1.0');
}

export function canonicalXPath(text: string, names: NameResolver): string | Misfit {
  try {
    // NACM's paths may use this variable (RFC 8341 3.5.2).
    parseXPath(text.replaceAll('$USER', '.'));
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    return misfit(`is not an XPath expression: ${error.message}`);
  }
  const unknown: string[] = [];
  const canonical = renamePrefixes(text, (prefix, identity) => {
    const module = names.moduleOf(prefix);
    if (identity !== undefined) return module?.identities.has(identity) ? module.name : prefix;
    if (!module) unknown.push(prefix);
    return module?.name ?? prefix;
  });
  return unknown[0] === undefined
    ? canonical.trim()
    : misfit(`uses the prefix ${unknown[0]}, which stands for no loaded module`);
}

/** The namespaces of the module names in a canonical expression. */
export function xpathNamespaces(canonical: string, schema: Schema): Map<string, string> {
  const namespaces = new Map<string, string>();
  renamePrefixes(canonical, (prefix) => {
    const module = schema.moduleNamed.get(prefix);
    if (module) namespaces.set(prefix, module.namespace);
    return prefix;
  });
  return namespaces;
}

function renamePrefixes(
  text: string,
  rename: (prefix: string, identity?: string) => string,
): string {
  return text.replace(LITERAL_OR_NAME, (token) => {
    if (token.endsWith(':')) return `${rename(token.slice(0, -1))}:`;
    const [, quote = '', prefix, name = ''] = IDENTITY_LITERAL.exec(token) ?? [];
    return prefix === undefined ? token : `${quote}${rename(prefix, name)}:${name}${quote}`;
  });
}
