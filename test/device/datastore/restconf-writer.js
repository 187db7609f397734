// A RESTCONF client for the reference-model test. Each of its requests is a session of its own.
import { SILENT_LOG } from '../../../dist/base/util/log.js';
import { listenRestconf } from '../../../dist/protocols/restconf/listen-restconf.js';
import { SharedLimits } from '../../../dist/protocols/transport/shared-limits.js';
import {
  generateCertificate,
  generateTlsKey,
} from '../../../dist/protocols/transport/tls/generate-certificate.js';
import { restconf } from '../../support/restconf.js';

const key = generateTlsKey();
const cert = await generateCertificate(key, ['127.0.0.1']);

const labIn = (target) => `ds/ietf-datastores:${target}/lab:lab`;

function patch(http, path, leaf, value) {
  const edit = value ? { operation: 'merge', value: { [leaf]: value } } : { operation: 'remove' };
  return http.yangPatch(path, [{ ...edit, target: `/${leaf}` }]);
}

/** For each step, its request, and what it means in the terms of the model. */
export const RESTCONF_STEPS = {
  write: {
    send: (http, target, leaf, value) =>
      value
        ? http.put(`${labIn(target)}/${leaf}`, { [`lab:${leaf}`]: value })
        : patch(http, labIn(target), leaf),
    mean: (model, session, ...args) => model.edit(session, ...args),
  },
  propose: {
    send: (http, target, leaf, value, id) =>
      patch(http, `${labIn(target)}?prepare=${id}`, leaf, value),
    mean(model, session, target, leaf, value, id) {
      model.start(session, target);
      model.edit(session, target, leaf, value);
      model.prepare(session, id);
    },
  },
  decide: {
    send: (http, decision, id) =>
      http.post(`operations/lockstep-transactions:${decision}-prepared`, {
        'lockstep-transactions:input': { id },
      }),
    mean: (model, session, ...args) => model.resolve(session, ...args),
  },
};

export async function restconfOn(device) {
  const listener = await listenRestconf({
    ...{ host: '127.0.0.1', port: 0, device: Promise.resolve(device), log: SILENT_LOG },
    tls: { cert, key, certToName: [] },
    authenticator: { acceptsPassword: async () => true },
    limits: { transport: new SharedLimits() },
  });
  return {
    ...restconf({ restconfPort: listener.port, tlsCertificate: cert }),
    close: listener.close,
  };
}
