// Node compiles each function at its first call, and the validator plans its rules at the first
// commit. A rehearsal on a device that nobody sees pays for both before a client has to.
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Deferred } from '../base/index.js';
import { BASE_NAMESPACE, CAPABILITIES } from '../data/index.js';
import { ADMINISTRATOR, openDevice, withoutVolatileRows } from '../device/hosting.js';
import type { Schema } from '../models/yang/index.js';
import { NetconfServer } from '../protocols/netconf/index.js';
import type { MessageChannel } from '../protocols/transport/index.js';
import { MemoryStore } from '../storage/index.js';
import { builtInPlugins } from './built-in.js';
import { createLog } from './create-log.js';

const MODULE = 'MPLS-LSR-STD-MIB';
/** The LSPs that each edit adds. Some code runs only for tables of more than a few rows. */
const EDITS = [Array.from({ length: 10 }, (_, at) => at + 1), [11], [12], [13]];

const tag = (name: string, content: string | number = '', namespace?: string): string =>
  `<${name}${namespace ? ` xmlns="${namespace}"` : ''}>${content}</${name}>`;

const rpc = (operation: string): string =>
  `<rpc xmlns="${BASE_NAMESPACE}" message-id="1">${operation}</rpc>`;

type Columns = Record<string, string | number>;

/** The table `name`. The names of its columns all start with `name`. */
function table(name: string, rows: readonly Columns[]): string {
  const leaves = (row: Columns) =>
    Object.entries(row).map(([column, value]) => tag(name + column, value));
  return tag(`${name}Table`, rows.map((row) => tag(`${name}Entry`, leaves(row).join(''))).join(''));
}

const indexOf = (lsp: number): string => Buffer.of(lsp).toString('base64');

function lspTables(numbers: readonly number[]): string {
  const nextHop = { NextHopAddrType: 'ipv4', NextHopAddr: 'wAACAQ==' };
  const rows = (columns: (index: string, label: number) => Columns) =>
    numbers.map((lsp) => ({ Index: indexOf(lsp), ...columns(indexOf(lsp), 100 + lsp) }));
  const inSegments = rows((_, Label) => ({ Interface: 0, Label }));
  const outSegments = rows((_, TopLabel) => ({ Interface: 1, TopLabel, ...nextHop }));
  const crossConnects = rows((index) => ({
    ...{ InSegmentIndex: index, OutSegmentIndex: index },
    ...{ LspId: 'AAE=', LabelStackIndex: 'AA==' },
  }));
  return (
    table('mplsInSegment', inSegments) +
    table('mplsOutSegment', outSegments) +
    table('mplsXC', crossConnects)
  );
}

/** Fills the tables and then adds to them, and reads a row after each edit. */
function* requestsIn(namespace: string): Iterable<string> {
  const running = tag('running');
  for (const lsps of EDITS) {
    const config = tag('config', tag(MODULE, lspTables(lsps), namespace));
    yield rpc(tag('edit-config', tag('target', running) + config));
    const row = table('mplsInSegment', [{ Index: indexOf(1) }]);
    const filter = tag('filter', tag(MODULE, row, namespace));
    yield rpc(tag('get-config', tag('source', running) + filter));
  }
}

/** A client that sends `messages`, and lets real clients go first before each. */
function scriptedChannel(messages: string[], replies: string[]): MessageChannel {
  const closed = new Deferred<void>();
  return {
    closed: closed.promise,
    async receive() {
      await setImmediate();
      const message = messages.shift();
      return message === undefined ? undefined : Buffer.from(message);
    },
    send(message) {
      replies.push(typeof message === 'string' ? message : [...message].join(''));
      return Promise.resolve();
    },
    useChunkedFraming: () => undefined,
    close() {
      closed.resolve();
      return closed.promise;
    },
    destroy: () => closed.resolve(),
  };
}

/** Resolves with the replies. It needs the MPLS modules, and leaves out a maker's large release. */
export async function rehearse(schema: Schema): Promise<string[]> {
  const namespace = schema.moduleNamed.get(MODULE)?.namespace;
  if (namespace === undefined || schema.isCompiledOnDemand) return [];
  await setImmediate();
  const log = createLog({}, new Writable({ write: (_line, _encoding, done) => done() }));
  const device = await openDevice({
    ...{ name: 'rehearsal', schema, store: new MemoryStore(), log },
    ...{ builtIn: builtInPlugins(), forStartup: withoutVolatileRows },
  });
  const capabilities = tag('capabilities', tag('capability', CAPABILITIES['base:1.1']));
  const messages = [tag('hello', capabilities, BASE_NAMESPACE), ...requestsIn(namespace)];
  const replies: string[] = [];
  const netconf = new NetconfServer(device);
  netconf.accept(scriptedChannel(messages, replies), { user: ADMINISTRATOR, address: '127.0.0.1' });
  await netconf.drained();
  await device.close();
  return replies.slice(1);
}
