import { memo } from '../../../base/index.js';
import type { Module, Schema, YangType } from '../schema.js';
import { splitName } from '../syntax/statement.js';
import { alternativesOf, resolvedType } from './alternatives.js';
import { parseInstanceIdentifier } from './instance-identifier.js';
import { writeInstancePath } from './instance-path.js';
import { canonicalNames } from './name-resolver.js';
import { typeOfValue } from './parse-value.js';
import { ValueError } from './value-error.js';
import { isXPathType, xpathNamespaces } from './xpath-value.js';

export interface XmlValue {
  readonly text: string;
  /** The namespaces to declare on the element, by prefix. */
  readonly prefixes: ReadonlyMap<string, string>;
}

const NO_PREFIXES: ReadonlyMap<string, string> = new Map();
const needsPrefixes = new WeakMap<YangType, boolean>();

/** False when every canonical value of the type is its XML text as well. */
export function mayNeedPrefixes(type: YangType): boolean {
  return memo(needsPrefixes, type, namesModules);
}

function namesModules(type: YangType): boolean {
  return alternativesOf(type).some(
    (each) =>
      each.kind === 'identityref' || each.kind === 'instance-identifier' || isXPathType(each),
  );
}

export function valueToXml(type: YangType, canonical: string, schema: Schema): XmlValue {
  if (!mayNeedPrefixes(type)) return { text: canonical, prefixes: NO_PREFIXES };
  const prefixes = new Map<string, string>();
  return { text: xmlText(type, canonical, schema, prefixes), prefixes };
}

function xmlText(
  type: YangType,
  canonical: string,
  schema: Schema,
  prefixes: Map<string, string>,
): string {
  const resolved = resolvedType(type);
  const actual = resolved.kind === 'union' ? typeOfValue(type, canonical, schema) : resolved;
  if (actual?.kind === 'identityref') {
    const [moduleName, name] = splitName(canonical);
    const module = schema.moduleNamed.get(moduleName);
    return module ? `${declare(module, prefixes)}:${name}` : canonical;
  }
  if (actual?.kind === 'instance-identifier') return pathText(canonical, schema, prefixes);
  if (actual && isXPathType(actual)) {
    for (const [prefix, namespace] of xpathNamespaces(canonical, schema))
      prefixes.set(prefix, namespace);
  }
  return canonical;
}

function pathText(canonical: string, schema: Schema, prefixes: Map<string, string>): string {
  try {
    return writeInstancePath(parseInstanceIdentifier(canonical, canonicalNames(schema)), {
      name: ({ module, name }) => `${declare(module, prefixes)}:${name}`,
      value: (type, value) => xmlText(type, value, schema, prefixes),
    });
  } catch (error) {
    // A replayed notification may name a node that the present models no longer have.
    if (error instanceof ValueError) return canonical;
    throw error;
  }
}

/** The module's own prefix, unless XML reserves it or another module of this value has it. */
function declare({ prefix: own, namespace }: Module, prefixes: Map<string, string>): string {
  const stem = /^xml/i.test(own) ? `_${own}` : own;
  let prefix = stem;
  for (let count = 2; (prefixes.get(prefix) ?? namespace) !== namespace; count++)
    prefix = `${stem}${count}`;
  prefixes.set(prefix, namespace);
  return prefix;
}
