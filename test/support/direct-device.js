// A device without SSH, for tests that need many requests or a store that misbehaves.
import { openDevice as open } from '../../dist/device/open-device.js';
import { NetconfServer } from '../../dist/protocols/netconf/server.js';
import { withoutVolatileRows } from '../../dist/device/datastore/without-volatile-rows.js';
import { loadModels } from '../../dist/index.js';
import { MemoryStore } from '../../dist/storage/memory/memory-store.js';
import { SILENT_LOG } from '../../dist/base/util/log.js';
import { LAB } from './lab.js';
import { hello, rpc } from './openssh.js';

const schema = await loadModels(LAB);

/** A device with NETCONF on it. `core` is the device as every protocol sees it. */
export async function openDevice(options = {}) {
  const given = { name: 'direct', schema, store: new MemoryStore(), log: SILENT_LOG };
  const core = await open({ ...given, forStartup: withoutVolatileRows, ...options });
  const netconf = new NetconfServer(core, options.limits);
  return Object.assign(netconf, { core, close: () => core.close().then(() => netconf.drained()) });
}

class Mailbox {
  #items = [];
  #wake = () => {};

  put(item) {
    this.#items.push(item);
    this.#wake();
  }

  async take() {
    while (this.#items.length === 0) await new Promise((resolve) => (this.#wake = resolve));
    return this.#items.shift();
  }
}

/** A session on `device`. `ask` gives the reply, or undefined if the session was closed instead. */
export async function openSession(device, { greeting = hello('1.1'), user = 'admin' } = {}) {
  const [requests, replies] = [new Mailbox(), new Mailbox()];
  let onClosed;
  let isReading = true;
  let paused;
  const closed = new Promise((resolve) => (onClosed = resolve));
  const destroy = () => (requests.put(undefined), replies.put(undefined), onClosed());
  const channel = {
    closed,
    destroy,
    close: async () => destroy(),
    receive: () => requests.take(),
    async send(message) {
      if (paused) await paused;
      return isReading ? replies.put([...message].join('')) : closed;
    },
    useChunkedFraming() {},
  };
  device.accept(channel, { user, address: '127.0.0.1' });
  const serverHello = await replies.take();
  if (greeting) requests.put(Buffer.from(greeting));
  return {
    serverHello,
    closed,
    id: Number(/<session-id>(\d+)/.exec(serverHello)[1]),
    drop: destroy,
    stopReading: () => (isReading = false),
    /** Gives the way to read on. */
    pauseReading() {
      let resume;
      paused = new Promise((resolve) => (resume = resolve));
      return resume;
    },
    next: () => replies.take(),
    askRaw: (text) => (requests.put(Buffer.from(text)), replies.take()),
    ask: (operation) => (requests.put(Buffer.from(rpc(operation))), replies.take()),
  };
}

/** 'ok', or a refusal's app-tag or else its tag. */
export function verdictOf(reply) {
  const [, refusal] = /<error-app-tag>(.*?)</.exec(reply) ?? /<error-tag>(.*?)</.exec(reply) ?? [];
  return reply === undefined ? 'closed' : (refusal ?? 'ok');
}

const TRANSACTIONS = 'xmlns="http://tail-f.com/ns/netconf/transactions/1.0"';
const NAMED = 'xmlns="urn:lockstep:transactions"';
const on = (target) => `<target><${target}/></target>`;

export const requests = {
  read: (source) => `<get-config><source><${source}/></source></get-config>`,
  edit: (target, content) =>
    `<edit-config>${on(target)}<config><lab xmlns="urn:lab">${content}</lab></config></edit-config>`,
  lock: (target) => `<lock>${on(target)}</lock>`,
  unlock: (target) => `<unlock>${on(target)}</unlock>`,
  start: (target) => `<start-transaction ${TRANSACTIONS}>${on(target)}</start-transaction>`,
  prepare: (id) =>
    `<prepare-transaction ${TRANSACTIONS}>${id ? `<id ${NAMED}>${id}</id>` : ''}</prepare-transaction>`,
  end: (decision) => `<${decision}-transaction ${TRANSACTIONS}/>`,
  resolve: (decision, id) => `<${decision}-prepared ${NAMED}><id>${id}</id></${decision}-prepared>`,
};
