// Node compiles each function at its first call, and the validator plans its rules at the first
// commit. A rehearsal on a device that nobody sees pays for both before a client has to.
import { setImmediate } from 'node:timers/promises';
import { Deferred, SILENT_LOG } from '../base/index.js';
import { BASE_NAMESPACE, CAPABILITIES } from '../data/index.js';
import { ADMINISTRATOR, openDevice, withoutVolatileRows } from '../device/hosting.js';
import type { Schema } from '../models/yang/index.js';
import { NetconfServer } from '../protocols/netconf/index.js';
import type { MessageChannel } from '../protocols/transport/index.js';
import { MemoryStore } from '../storage/index.js';
import { builtInPlugins } from './built-in.js';

const MODULE = 'MPLS-LSR-STD-MIB';
const ROUNDS = 4;

const tag = (name: string, content: string | number = '', namespace?: string): string =>
  `<${name}${namespace ? ` xmlns="${namespace}"` : ''}>${content}</${name}>`;

const rpc = (operation: string): string =>
  `<rpc xmlns="${BASE_NAMESPACE}" message-id="1">${operation}</rpc>`;

/** The table `name` with one row. The names of its columns all start with `name`. */
function table(name: string, columns: Record<string, string | number>): string {
  const leaves = Object.entries(columns).map(([column, value]) => tag(name + column, value));
  return tag(`${name}Table`, tag(`${name}Entry`, leaves.join('')));
}

/** Adds an LSP and reads a row of it, a few times over. */
function* requestsIn(namespace: string): Iterable<string> {
  const running = tag('running');
  for (let round = 1; round <= ROUNDS; round++) {
    const [Index, label] = [Buffer.of(round).toString('base64'), 100 + round];
    const nextHop = { NextHopAddrType: 'ipv4', NextHopAddr: 'wAACAQ==' };
    const segments = { InSegmentIndex: Index, OutSegmentIndex: Index };
    const lsp =
      table('mplsInSegment', { Index, Interface: 0, Label: label }) +
      table('mplsOutSegment', { Index, Interface: 1, TopLabel: label, ...nextHop }) +
      table('mplsXC', { Index, ...segments, LspId: 'AAE=', LabelStackIndex: 'AA==' });
    const config = tag('config', tag(MODULE, lsp, namespace));
    yield rpc(tag('edit-config', tag('target', running) + config));
    const filter = tag('filter', tag(MODULE, table('mplsInSegment', { Index }), namespace));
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
  const device = await openDevice({
    ...{ name: 'rehearsal', schema, store: new MemoryStore(), log: SILENT_LOG },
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
