import { NetconfError } from '../../../data/index.js';
import { invalidParameter, schemaFiles, YANG_FORMAT } from '../../../device/index.js';
import { quoted, suggestion } from '../../../base/index.js';
import { MONITORING } from '../namespaces.js';
import type { Reply } from '../wire/reply.js';
import { operation } from './operation.js';

/** RFC 6022 3.1. */
export const getSchema = operation(MONITORING, 'get-schema', ({ input, device }): Reply => {
  const [identifier, version] = [input.required('identifier'), input.optional('version')];
  if ((input.optional('format') ?? YANG_FORMAT) !== YANG_FORMAT) {
    throw invalidParameter('schemas are offered in the format yang only');
  }
  const files = schemaFiles(device.schema);
  const namesakes = files.filter(({ name }) => name === identifier);
  if (namesakes.length === 0) {
    const advice = suggestion(
      identifier,
      files.map(({ name }) => name),
    );
    throw invalidParameter(`there is no schema ${quoted(identifier)}${advice}`);
  }
  const versions = namesakes.map(({ revision = '' }) => quoted(revision)).join(', ');
  const [file, another] = namesakes.filter(
    ({ revision = '' }) => revision === (version ?? revision),
  );
  if (!file) throw invalidParameter(`${identifier} is here only in version ${versions}`);
  if (another) {
    const message = `${identifier} is here in versions ${versions}; give one as <version>`;
    throw new NetconfError('operation-failed', message, { appTag: 'data-not-unique' });
  }
  return { kind: 'text', namespace: MONITORING, text: file.text };
});
