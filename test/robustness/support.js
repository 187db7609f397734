// A real `lockstep serve`, and the means to treat it roughly.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { repoPath } from '../support/needs.js';
import { serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { ask, logIn, subsystem } from '../protocols/transport/ssh-client.js';

export const IS_SOAK = Boolean(process.env.LOCKSTEP_SOAK);
export const MIB = 1024 * 1024;
export const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
export const SHELF_YANG = repoPath('test', 'robustness', 'shelf.yang');
export const SHELF = ['--no-mpls', '--yang', SHELF_YANG];

export const shelf = (content = '') => `<shelf xmlns="urn:shelf">${content}</shelf>`;
export const box = (name, content = '') => `<box><name>${name}</name>${content}</box>`;
export const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');
export const boxes = (count, prefix = 'b') => shelf(times(count, (n) => box(prefix + n)));
export const rpc = (operation) => `<rpc message-id="1" xmlns="${BASE}">${operation}</rpc>`;
export const edit = (config) =>
  `<edit-config><target><running/></target><config>${config}</config></edit-config>`;
export const hello = (version = '1.0', more = '') =>
  `<hello xmlns="${BASE}"><capabilities><capability>urn:ietf:params:netconf:base:${version}</capability>${more}</capabilities></hello>`;

export function settingsFlags(settings) {
  const folder = temporaryFolder({ 'settings.json': JSON.stringify(settings) });
  return ['--config', join(folder, 'settings.json')];
}

/** Serves the shelf from a new data folder, with a heap of `heapMiB` if that is given. */
export function serveShelf(t, { heapMiB, limits = {}, flags = [] } = {}) {
  const env = heapMiB && { NODE_OPTIONS: `--max-old-space-size=${heapMiB}` };
  return serve(t, [...SHELF, ...settingsFlags({ limits }), ...flags], { env });
}

/** A channel after the hellos, from which nothing is read unless the test reads it. */
export async function rawSession(server, greeting = hello()) {
  const connection = await logIn(server);
  const channel = await subsystem(connection);
  await ask(channel, greeting);
  return { connection, channel };
}

/** 'ok', or the first error-tag. */
export function verdictOf(request) {
  return request.then(
    () => 'ok',
    (error) => error.tag ?? Promise.reject(error),
  );
}

export async function boxNames(client, source = 'running') {
  const { text } = await client.getConfig({ source, filter: shelf('<box><name/></box>') });
  return [...text.matchAll(/<name>(.*?)<\/name>/gs)].map(([, name]) => name);
}

/** A newcomer can log in, write and read, and nothing has gone wrong inside. */
export async function assertServes(server) {
  const client = await server.connect();
  const label = `<label>${client.sessionId}</label>`;
  await client.editConfig(shelf(label));
  assert.ok((await client.getConfig({ filter: shelf('<label/>') })).text.includes(label));
  await client.close();
  assert.doesNotMatch(server.output.stderr, /"level":"error"/);
}
