import { accessSuite, ALICE } from '../../device/access/suite.js';

const connect = (server) => server.connect({ user: ALICE.name, password: ALICE.password });
const site = (content) => `<site xmlns="urn:guarded">${content}</site>`;
const host = (id, content, attributes = '') =>
  `<host ${attributes}><id>${id}</id>${content}</host>`;
const DELETE = 'xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="delete"';

async function ask(server, send) {
  const client = await connect(server);
  try {
    return { tag: 'ok', text: (await send(client)).text };
  } catch (error) {
    return { tag: error.tag, text: JSON.stringify(error.errors) };
  } finally {
    await client.close();
  }
}

accessSuite('NETCONF', {
  read: async (server) =>
    (await ask(server, (client) => client.get({ filter: site(''), withDefaults: 'report-all' })))
      .text,
  write(server, { id, leaf, value }) {
    const element = `<${leaf}>${value}</${leaf}>`;
    return ask(server, (client) => client.editConfig(site(id ? host(id, element) : element)));
  },
  remove: (server, id) => ask(server, (client) => client.editConfig(site(host(id, '', DELETE)))),
  invoke(server, id) {
    const action = `<action xmlns="urn:ietf:params:xml:ns:yang:1">${site(host(id, '<reboot/>'))}</action>`;
    return ask(server, (client) => client.rpc(id ? action : '<ring xmlns="urn:guarded"/>'));
  },
  async listen(server, t) {
    const client = await connect(server);
    t.after(() => client.close());
    const filter = '<alarm xmlns="urn:guarded"/><all-clear xmlns="urn:guarded"/>';
    const events = (await client.subscribe({ filter }))[Symbol.asyncIterator]();
    return async () => (await events.next()).value.event.name;
  },
});
