import { escapeAttribute, escapeText } from '../../base/index.js';
import type { Path, PathStep } from '../../data/index.js';
import { valueToXml, type DataSchema, type Schema } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import { element } from '../client/requests.js';
import type { Reply } from '../client/reply.js';

function keyMatches({ schema: list, keys = [] }: PathStep, schema: Schema): string {
  const leaves = list.kind === 'list' ? list.keys.slice(0, keys.length) : [];
  const matches = leaves.map(({ name, type }, at) => {
    const { text, prefixes } = valueToXml(type, keys[at] ?? '', schema);
    const bound = Array.from(prefixes, ([it, uri]) => ` xmlns:${it}="${escapeAttribute(uri)}"`);
    return `<${name}${bound.join('')}>${escapeText(text)}</${name}>`;
  });
  return matches.join('');
}

/** The subtree filter (RFC 6241 6) that selects a path, or only some `children` of it. */
export function filterFor(
  path: Path,
  schema: Schema,
  children: readonly DataSchema[] = [],
): string {
  const keyed = path.at(-1)?.keys !== undefined;
  // A key that is matched is selected already.
  const selected = children.filter((child) => !(keyed && child.kind === 'leaf' && child.isKey));
  const selection = selected.map(({ name, module }) => element(name, '', module.namespace));
  return path.reduceRight((inner, step) => {
    const { name, module } = step.schema;
    return element(name, keyMatches(step, schema) + inner, module.namespace);
  }, selection.join(''));
}

/** The configuration and state at some paths, in one `<get>`. */
export function readPaths(
  client: Client,
  paths: readonly Path[],
  schema: Schema,
  children?: readonly DataSchema[],
): Promise<Reply> {
  return client.get({ filter: paths.map((path) => filterFor(path, schema, children)).join('') });
}
