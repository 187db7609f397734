import { randomInt } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import netSnmp, { type Pdu } from 'net-snmp';
import { InputError, quoted, type Log } from '../../../base/index.js';
import { AUTH_PRIV, Messages, pduOf, usmUser } from '../protocol/messages.js';
import { toWire, type Varbind } from '../protocol/varbind.js';
import type { SnmpSettings, TrapTarget } from '../snmp-settings.js';
import type { Engine } from './engine.js';

const TRAP_PORT = 162;
/** Traps are best effort, so a burst that the network cannot take is dropped, not kept. */
const MOST_UNSENT = 10_000;

function sealerFor(
  { host, community, user: name }: TrapTarget,
  settings: SnmpSettings,
  engine: Engine,
) {
  const user = settings.users?.find((known) => known.name === name);
  if (community && name === undefined) {
    return (pdu: Pdu) => Messages.createCommunity(netSnmp.Version['2c'], community, pdu).toBuffer();
  }
  if (user && community === undefined) {
    return (pdu: Pdu) => engine.seal(pdu, usmUser(user), { msgID: pdu.id, msgFlags: AUTH_PRIV });
  }
  throw new InputError(
    `the trap target ${quoted(host)} needs either a community or the name of one of the SNMP users`,
  );
}

/** Sends traps to their targets, without waiting. */
export class TrapSender {
  private readonly targets: readonly { target: TrapTarget; seal: (pdu: Pdu) => Buffer }[];
  private readonly sockets = new Map<string, Socket>();
  private unsent = 0;

  constructor(
    settings: SnmpSettings,
    engine: Engine,
    private readonly log: Log,
  ) {
    this.targets = (settings.traps ?? []).map((target) => ({
      target,
      seal: sealerFor(target, settings, engine),
    }));
  }

  send(varbinds: readonly Varbind[], goesTo: (target: TrapTarget) => boolean): void {
    const pdu = pduOf({
      type: netSnmp.PduType.TrapV2,
      id: randomInt(2 ** 31),
      varbinds: varbinds.map(toWire),
    });
    for (const { target, seal } of this.targets) {
      const { host, port = TRAP_PORT } = target;
      if (!goesTo(target)) continue;
      if (this.unsent >= MOST_UNSENT) return;
      this.socketFor(host).send(seal(pdu), port, host, (error) => {
        if (this.unsent-- === MOST_UNSENT) this.log.warn('a burst of traps was cut short');
        if (error) this.log.warn('a trap was not sent', { host, port, cause: error.message });
      });
      this.unsent++;
    }
  }

  close(): void {
    for (const socket of this.sockets.values()) socket.close();
    this.sockets.clear();
  }

  private socketFor(host: string): Socket {
    const family = isIPv6(host) ? 'udp6' : 'udp4';
    const socket =
      this.sockets.get(family) ??
      createSocket(family).on('error', ({ message }) =>
        this.log.warn('the trap socket failed', { cause: message }),
      );
    this.sockets.set(family, socket);
    return socket;
  }
}
