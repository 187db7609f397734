import { branchFromJson } from '../../../dist/codec/json/json.js';
import { loadModels } from '../../../dist/server/load-models.js';
import { startSnmpAgent } from '../../../dist/protocols/snmp/agent/start-snmp-agent.js';
import { buildTwin } from '../../../dist/protocols/snmp/import/build-twin.js';
import { SILENT_LOG } from '../../../dist/base/util/log.js';
import { repoPath } from '../../support/needs.js';
import { COMMUNITY, USER } from '../../support/snmp.js';

export const SAMPLE = '1.3.6.1.3.9999';

export const schema = await loadModels({
  mib: [repoPath('test', 'protocols', 'snmp', 'fixtures', 'SAMPLE-MIB')],
  mpls: false,
});

export const treeOf = (content) =>
  branchFromJson(schema.root, { 'SAMPLE-MIB:SAMPLE-MIB': content }, schema);

const base64 = (text) => Buffer.from(text, 'latin1').toString('base64');

export const CONTENT = {
  scalars: {
    lowest: -2147483648,
    highest: 4294967295,
    packets: 2147483648,
    bytes: '18446744073709551615',
    age: 1797853415,
    address: '192.0.2.255',
    pointer: '2.999.4294967295',
    blob: base64('\x00\xff\x80 twenty octets or more, so two lines'),
    flags: 'a c',
    enabled: false,
    mac: '00:0a:ff:00:01:02',
    date: '2024-2-29,13:5:0.0,+1:0',
    warmth: -1205,
  },
  noteTable: {
    noteEntry: [
      {
        noteNumber: 2,
        noteText: 'two\nlines = 2',
        noteRaw: base64('say "a\\b"\nx.1 = INTEGER: 1'),
      },
      { noteNumber: 10, noteText: '', noteRaw: '' },
      { noteNumber: 300, noteText: 'Zürich → Genève' },
      { noteNumber: 4294967295, noteText: 'Cisco IOS,\n\n12 34', noteRaw: base64('12') },
    ],
  },
  nameTable: {
    nameEntry: [
      { nameKind: 'local', nameOwner: 'ab', nameOwn: 'c d', nameState: 'up' },
      { nameKind: 'local', nameOwner: 'z', nameOwn: 'b', nameState: 'down' },
      { nameKind: 'local', nameOwner: 'z', nameOwn: 'ab', nameState: 'up' },
      { nameKind: 'far', nameOwner: '', nameOwn: 'x', nameState: 'up' },
    ],
  },
  linkTable: {
    linkEntry: [
      {
        linkPeer: '192.0.2.1:258',
        linkMac: '00:0a:ff:00:01:02',
        linkAddress: '10.0.0.1',
        linkOid: '1.3.600',
        linkCost: 7,
      },
    ],
  },
};

/** An agent that serves `source.root`; `source.notify` makes it send a trap. */
export async function startAgent(t, { settings, limits, root = treeOf(CONTENT) } = {}) {
  const source = {
    root,
    read: async () => ({ root: source.root }),
    async listen(user, listener) {
      source.notify = listener;
      return () => undefined;
    },
  };
  const agent = await startSnmpAgent({
    host: '127.0.0.1',
    port: 0,
    settings: { communities: [COMMUNITY], users: [USER], ...settings },
    log: SILENT_LOG,
    schema,
    source,
    limits,
  });
  t.after(() => agent.close());
  return { port: agent.port, source };
}

/** The twin of some readings, with no rule to satisfy. */
export const twinOf = (readings) =>
  buildTwin(readings, schema, { check: async () => undefined, derive: async (root) => root });
