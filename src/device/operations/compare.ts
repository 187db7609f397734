import { isEmpty } from '../../data/index.js';
import type { NmdaDatastore } from '../read/query.js';
import type { Reader } from '../read/reader.js';
import type { Selectors } from '../read/selectors.js';
import { nmdaDatastore, nmdaSelector } from './nmda-parameters.js';
import { operation } from './operation.js';
import { patchEdits, type Side } from './patch-edits.js';

/** RFC 9144. */
export const compare = (reader: Reader, selectors: Selectors) =>
  operation('ietf-nmda-compare:compare', async (call) => {
    const { input, policy, workspace, capabilities } = call;
    const from = nmdaDatastore(input.required('source'), capabilities);
    const to = nmdaDatastore(input.required('target'), capabilities);
    const select = nmdaSelector(input, selectors);
    // State has no counterpart in a configuration datastore, so it is left out unless asked for.
    const withState = input.has('all') || from === to;
    const sideOf = async (datastore: NmdaDatastore): Promise<Side> => {
      const isOperational = datastore === 'operational';
      const content = isOperational && !withState ? 'config' : undefined;
      const query = { datastore, select, content, defaults: 'as-stored' } as const;
      const { root, origins } = await reader.read(query, policy, (name) => workspace.rootOf(name));
      return { root, origins: isOperational && input.has('report-origin') ? origins : undefined };
    };
    // Both take their snapshot before either waits, so that no commit falls between them.
    const [source, target] = await Promise.all([sideOf(from), sideOf(to)]);
    if (select && isEmpty(source.root) && isEmpty(target.root)) return { 'no-matches': [null] };
    const edit = await call.heap.run(patchEdits(source, target, call.schema));
    return { differences: { 'yang-patch': { 'patch-id': `${from} to ${to}`, edit } } };
  });
