import { quoted, suggestion } from '../../../base/index.js';
import { percentDecoded } from '../../../codec/index.js';
import { type Device, schemaFiles } from '../../../device/index.js';
import type { Submodule } from '../../../models/yang/index.js';
import { documentAnswer, type Part } from '../http/documents.js';
import { badRequest, notFound } from '../http/restconf-error.js';
import { type Answer, type Resource, RESTCONF, ROOT } from '../resource.js';
import { depthIn } from '../data/read.js';

const HOST_META: ReadonlyMap<string, readonly [type: string, text: string]> = new Map([
  [
    '/.well-known/host-meta',
    [
      'application/xrd+xml',
      `<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0">\n  <Link rel="restconf" href="${ROOT}"/>\n</XRD>\n`,
    ],
  ],
  [
    '/.well-known/host-meta.json',
    ['application/json', `${JSON.stringify({ links: [{ rel: 'restconf', href: ROOT }] })}\n`],
  ],
]);

/** Tells anyone where the root is (RFC 8040 3.1). Undefined for any other path. */
export function hostMeta(path: string): Answer | undefined {
  const found = HOST_META.get(path);
  return found && { status: 200, headers: { 'Content-Type': found[0] }, body: [found[1]] };
}

function libraryVersion({ schema }: Device): Part {
  return {
    name: 'yang-library-version',
    text: schema.moduleNamed.get('ietf-yang-library')?.revision ?? '',
  };
}

/** RFC 8040 3.3. */
export const API_ROOT: Resource = {
  GET({ device, parameters, encoding }) {
    parameters.allow('depth', 'fields');
    const all = [
      { name: 'data', children: [] },
      { name: 'operations', children: [] },
      libraryVersion(device),
    ];
    const names = all.map(({ name }) => name);
    const fields = parameters.get('fields')?.split(';');
    if (fields?.some((name) => !names.includes(name)))
      throw badRequest(`the fields here are ${names.join(', ')}`);
    const shown = fields ?? (depthIn(parameters) === 1 ? [] : names);
    const children = all.filter(({ name }) => shown.includes(name));
    return documentAnswer(200, { module: RESTCONF, name: 'restconf', children }, encoding());
  },
};

export const LIBRARY_VERSION: Resource = {
  GET({ device, parameters, encoding }) {
    parameters.allow();
    return documentAnswer(200, { ...libraryVersion(device), module: RESTCONF }, encoding());
  },
};

export function fileNameOf({ name, revision }: Pick<Submodule, 'name' | 'revision'>): string {
  return revision ? `${name}@${revision}.yang` : `${name}.yang`;
}

/** The text of a module, as `get-schema` gives it and under the same right (RFC 8040 3.7). */
export function schemaResource([segment = '']: readonly string[], { schema }: Device): Resource {
  const wanted = percentDecoded(segment);
  const files = schemaFiles(schema);
  const named = schema.moduleNamed.get(wanted.replace(/\.yang$/, ''));
  const file = files.find((each) => fileNameOf(each) === wanted) ?? named;
  if (!file)
    throw notFound(
      `there is no schema ${quoted(wanted)}${suggestion(wanted, files.map(fileNameOf))}`,
    );
  return {
    GET: ({ session, parameters }) =>
      session.request('ietf-netconf-monitoring:get-schema', () => {
        parameters.allow();
        return { status: 200, headers: { 'Content-Type': 'application/yang' }, body: [file.text] };
      }),
  };
}
