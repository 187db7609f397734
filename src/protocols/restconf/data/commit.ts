// Makes the edits of one request a commit, or a prepared transaction.
import { messageOf } from '../../../base/index.js';
import { branchOf, NetconfError, nodeAt, refusalsIn, type Edit } from '../../../data/index.js';
import type { DatastoreName, EditOptions, Request } from '../../../device/index.js';
import { asksForVersion, isKnown, isOutOfDate } from '../http/conditions.js';
import { acceptedEncoding, type Encoding } from '../http/media-types.js';
import { badRequest, preconditionFailed } from '../http/restconf-error.js';
import { type Call, ROOT } from '../resource.js';
import { checking, touching } from './changes.js';
import { isVersioned, type Target } from './target.js';

const TRANSACTIONS = 'tailf-netconf-transactions';
const LONGEST_ID = 255;

export interface Change {
  /** Reads the edits. It is not called if the user may not write at all. */
  readonly edits: () => Promise<readonly Edit[]>;
  readonly onRefused?: EditOptions['onRefused'];
}

export interface Outcome {
  /** It waits for a decision, so the status is 202. */
  readonly isPrepared: boolean;
  readonly headers: Record<string, string>;
}

function tagEncoding(headers: Call['headers']): Encoding {
  return acceptedEncoding(headers.accept, headers['content-type']) ?? 'json';
}

/** The commit that `running` must still be at when the edits are applied, if the client cares. */
async function requiredCommit(
  target: Target,
  { headers, tags, device }: Call,
  request: Request,
): Promise<number | undefined> {
  if (!asksForVersion(headers)) return undefined;
  const select = device.select.path(target.path);
  const version = isVersioned(target)
    ? await request.read({ datastore: 'intended', select })
    : undefined;
  if (isOutOfDate(headers, tags, version) || (version && isKnown(headers, tags, version))) {
    throw preconditionFailed(
      'the configuration is not the version that the request names; read it again',
      version && tags.headersFor(version, tagEncoding(headers)),
    );
  }
  return version?.commit;
}

/** `If-Match: *` and `If-None-Match: *`. */
function ifExistenceFits(edit: Edit, { path }: Target, { headers, device }: Call): Edit {
  if (headers['if-match'] !== '*' && headers['if-none-match'] !== '*') return edit;
  return checking(touching(edit, path, device.schema), (root) => {
    const exists = nodeAt(root, path) !== undefined;
    if (headers[exists ? 'if-none-match' : 'if-match'] !== '*') return;
    throw preconditionFailed(
      exists ? 'the resource exists already' : 'the resource does not exist',
    );
  });
}

function edit(datastore: DatastoreName, target: Target, call: Call, change: Change) {
  return call.session.request('edit-config', async (request) => {
    request.requireWritable(datastore);
    const ifCommit = await requiredCommit(target, call, request);
    const edits = (await change.edits()).map((each, index) =>
      index === 0 ? ifExistenceFits(each, target, call) : each,
    );
    return request.edit(datastore, edits, { ifCommit, onRefused: change.onRefused });
  });
}

async function prepare(
  id: string,
  datastore: DatastoreName,
  target: Target,
  call: Call,
  change: Change,
): Promise<Outcome> {
  const { session, device, origin } = call;
  device.capabilities.require('named-transactions');
  if (id === '' || id.length > LONGEST_ID || /[\p{Cc}\ufffe\uffff]/u.test(id)) {
    throw badRequest(
      `prepare takes the id of a transaction: 1 to ${LONGEST_ID} printable characters`,
    );
  }
  await session.request(`${TRANSACTIONS}:start-transaction`, ({ transaction }) =>
    transaction.start(datastore),
  );
  await edit(datastore, target, call, change);
  await session.request(`${TRANSACTIONS}:prepare-transaction`, ({ transaction }) =>
    transaction.prepare(id),
  );
  const state = `${ROOT}/data/lockstep-transactions:transactions/transaction=${encodeURIComponent(id)}`;
  return { isPrepared: true, headers: { Location: origin + state } };
}

/** It takes a private candidate, so that nobody's draft is committed along with the change. */
async function commitThroughCandidate(target: Target, call: Call, change: Change): Promise<void> {
  const { device } = call;
  const operation = device.schema.root.operations.find(
    ({ module, name }) => module.name === 'ietf-netconf' && name === 'commit',
  );
  if (!operation) throw new Error('the models have no commit');
  const session = device.open(call.session, { privateCandidate: true });
  try {
    await edit('candidate', target, { ...call, session }, change);
    await session.request({ operation, at: [] }, (request) =>
      request.invoke(branchOf(operation.input, [])),
    );
  } finally {
    await session.close();
  }
}

async function saveToStartup({ session }: Call): Promise<void> {
  try {
    await session.request('copy-config', (request) => request.copy('running', 'startup'));
  } catch (error) {
    if (!refusalsIn(error)) throw error;
    throw new NetconfError(
      'operation-failed',
      `the change is in running, but was not saved to startup: ${messageOf(error)}`,
    );
  }
}

export async function commit(target: Target, call: Call, change: Change): Promise<Outcome> {
  const { device, parameters, headers, tags } = call;
  const isUnified = target.datastore === 'running-with-state';
  const datastore = isUnified ? 'running' : (target.datastore as DatastoreName);
  const id = parameters.get('prepare');
  if (id !== undefined) return prepare(id, datastore, target, call, change);
  let validators = {};
  if (isUnified && editsThroughCandidate(device))
    await commitThroughCandidate(target, call, change);
  else {
    const { commit: number } = await edit(datastore, target, call, change);
    if (datastore === 'running')
      validators = tags.headersFor({ commit: number, modified: new Date() }, tagEncoding(headers));
  }
  if (isUnified && call.savesStartup && device.capabilities.offers('startup'))
    await saveToStartup(call);
  return { isPrepared: false, headers: validators };
}

/** RFC 8040 1.4. */
function editsThroughCandidate({ capabilities }: Call['device']): boolean {
  return !capabilities.offers('writable-running') && capabilities.offers('candidate');
}
