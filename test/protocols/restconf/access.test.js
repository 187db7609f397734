import { test } from 'node:test';
import { accessSuite, ALICE } from '../../device/access/suite.js';
import { restconf } from '../../support/restconf.js';
import { answers, openShop } from './shop.js';

const SITE = 'data/guarded:site';
const asAlice = (server) => restconf(server, { auth: `${ALICE.name}:${ALICE.password}` });

async function verdict(pending) {
  const { error, text } = await pending;
  return { tag: error?.['error-tag'] ?? 'ok', text };
}

const common = {
  settings: () => ({ restconf: { port: 0 } }),
  read: async (server) => (await asAlice(server).get(`${SITE}?with-defaults=report-all`)).text,
};

accessSuite('RESTCONF', {
  ...common,
  write(server, { id, leaf, value }) {
    const path = `${SITE}${id ? `/host=${id}` : ''}/${leaf}`;
    return verdict(asAlice(server).put(path, { [`guarded:${leaf}`]: value }));
  },
  remove: (server, id) => verdict(asAlice(server).delete(`${SITE}/host=${id}`)),
  invoke: (server, id) =>
    verdict(asAlice(server).post(id ? `${SITE}/host=${id}/reboot` : 'operations/guarded:ring')),
  async listen(server, t) {
    const next = await asAlice(server).events('streams/NETCONF/json?filter=/guarded:*', t);
    return async () => /"guarded:([\w-]+)"/.exec(await next())[1];
  },
});

accessSuite('YANG Patch', {
  ...common,
  write(server, { id, leaf, value }) {
    const edit = {
      operation: 'merge',
      target: `${id ? `/host=${id}` : ''}/${leaf}`,
      value: { [leaf]: value },
    };
    return verdict(asAlice(server).yangPatch(SITE, [edit]));
  },
  remove: (server, id) =>
    verdict(asAlice(server).yangPatch(SITE, [{ operation: 'delete', target: `/host=${id}` }])),
});

test('a condition does not tell whether a hidden container has content', async (t) => {
  const { server, http } = await openShop(t, { users: [ALICE] });
  const NACM = 'data/ietf-netconf-acm:nacm';
  const ifExists = (client) =>
    client.patch(NACM, { 'ietf-netconf-acm:nacm': {} }, { 'if-match': '*' });
  await answers(ifExists(http), 412, 'operation-failed');
  await answers(ifExists(asAlice(server)), 403, 'access-denied');
  await answers(http.put(`${NACM}/exec-default`, { 'exec-default': 'permit' }), 201);
  await answers(ifExists(http), 204);
  await answers(ifExists(asAlice(server)), 403, 'access-denied');
});
