import { accessSuite, ALICE } from '../../device/access/suite.js';
import { restconf } from '../../support/restconf.js';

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
