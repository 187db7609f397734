import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import type { Notice } from '../../../data/index.js';
import { InputError, messageOf, quoted, type Log } from '../../../base/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { DEFAULT_SNMP_LIMITS, type SnmpLimits, type SnmpSettings } from '../snmp-settings.js';
import type { SnmpSource } from './device-source.js';
import { Engine } from './engine.js';
import { communitiesOf, SnmpSecurity } from './snmp-security.js';
import { Responder } from './responder.js';
import { TrapSender } from './trap-sender.js';
import { trapVarbinds } from './trap-varbinds.js';

export interface SnmpAgentOptions {
  readonly host: string;
  /** 0 picks a free one. */
  readonly port: number;
  readonly schema: Schema;
  readonly settings: SnmpSettings;
  readonly source: SnmpSource;
  readonly log: Log;
  readonly limits?: Partial<SnmpLimits> | undefined;
}

export interface SnmpAgent {
  readonly port: number;
  close(): Promise<void>;
}

/** RFC 3414 11.2. */
const SHORTEST_PASSWORD = 8;

const isLongEnough = (password: string | undefined) => (password ?? '').length >= SHORTEST_PASSWORD;

function checkCredentials(settings: SnmpSettings): void {
  const { users = [] } = settings;
  if (!communitiesOf(settings).some(({ name }) => name) && users.length === 0) {
    throw new InputError(
      'SNMP has no default community; set LOCKSTEP_SNMP_COMMUNITY, or snmp.communities or snmp.users in the settings file',
    );
  }
  for (const { name, authPassword, privPassword } of users) {
    if ([authPassword, privPassword].every(isLongEnough)) continue;
    throw new InputError(
      `the SNMP user ${quoted(name)} needs an authPassword and a privPassword of at least ${SHORTEST_PASSWORD} characters`,
    );
  }
}

async function bound(host: string, port: number): Promise<Socket> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  try {
    await once(socket.bind(port, host), 'listening');
    return socket;
  } catch (cause) {
    socket.close();
    const isTaken = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const reason = isTaken ? 'the port is in use' : messageOf(cause);
    throw new InputError(
      `cannot serve SNMP on ${host}:${port}: ${reason}; choose another with --snmp-port`,
      { cause },
    );
  }
}

/** Serves the MIB-derived modules read-only, and sends their notifications as traps. */
export async function startSnmpAgent(options: SnmpAgentOptions): Promise<SnmpAgent> {
  const { schema, settings, source, log } = options;
  checkCredentials(settings);
  const engine = new Engine(settings.engineId);
  const traps = new TrapSender(settings, engine, log);
  const security = new SnmpSecurity(settings, engine);
  const responder = new Responder({
    security,
    source,
    limits: { ...DEFAULT_SNMP_LIMITS, ...options.limits },
    schema,
    log,
  });
  const socket = await bound(options.host, options.port);
  const warn = (error: unknown) => log.warn('SNMP could not send', { cause: messageOf(error) });
  let closed: Promise<unknown> | undefined;
  socket.on('error', warn).on('message', (datagram, { address, port }) => {
    const send = (answer: Buffer | undefined) => {
      if (answer && !closed) socket.send(answer, port, address);
    };
    responder.answer(datagram, address).then(send).catch(warn);
  });
  const targetUsers = new Map(
    settings.traps?.map((target) => [target, security.nacmUserOf(target)]),
  );
  const sendTrap = (user: string, { content }: Notice) => {
    try {
      const varbinds = trapVarbinds(content, schema, engine.upTimeMs);
      if (varbinds) traps.send(varbinds, (target) => targetUsers.get(target) === user);
    } catch (error) {
      warn(error);
    }
  };
  const listeners = await Promise.all(
    [...new Set(targetUsers.values())].map((user) =>
      source.listen(user, (notice) => sendTrap(user, notice)),
    ),
  );
  return {
    port: socket.address().port,
    async close() {
      for (const stopListening of listeners) stopListening();
      traps.close();
      await (closed ??= once(socket.close(), 'close'));
    },
  };
}
