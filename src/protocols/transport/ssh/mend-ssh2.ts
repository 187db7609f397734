// Where ssh2's server departs from what clients rely on. It has no settings for these.
import type { Connection } from 'ssh2';

interface Protocol {
  readonly _handlers: {
    SERVICE_REQUEST: (protocol: Protocol, service: string) => void;
    CHANNEL_REQUEST: (
      protocol: Protocol,
      channel: number,
      type: string,
      wantsReply: boolean,
      data: unknown,
    ) => void;
  };
  serviceAccept(service: string): void;
  channelFailure(peersChannel: number): void;
}

interface Internals extends Connection {
  readonly _protocol: Protocol;
  readonly _chanMgr: {
    get(channel: number): { _channel?: { outgoing: { id: number; state: string } } } | undefined;
  };
}

/**
 * paramiko, and so ncclient, asks for `ssh-userauth` before every attempt to log in, as OpenSSH
 * allows. ssh2 hangs up at the second request, so one refused key would end the login.
 */
function allowRepeatedServiceRequests(connection: Internals): void {
  const handlers = connection._protocol._handlers;
  const strict = handlers.SERVICE_REQUEST;
  connection.once('authentication', () => {
    handlers.SERVICE_REQUEST = (protocol, service) => {
      if (service === 'ssh-userauth') protocol.serviceAccept(service);
      else strict(protocol, service);
    };
  });
  connection.once('ready', () => (handlers.SERVICE_REQUEST = strict));
}

/** Once a subsystem runs, ssh2 is silent to a request such as a keepalive (RFC 4254 5.4). */
function answerLateChannelRequests(connection: Internals): void {
  const handlers = connection._protocol._handlers;
  const early = handlers.CHANNEL_REQUEST;
  handlers.CHANNEL_REQUEST = (protocol, channel, type, wantsReply, data) => {
    const running = connection._chanMgr.get(channel)?._channel?.outgoing;
    if (!running) early(protocol, channel, type, wantsReply, data);
    else if (wantsReply && running.state === 'open') protocol.channelFailure(running.id);
  };
}

export function mendSsh2(connection: Connection): void {
  allowRepeatedServiceRequests(connection as Internals);
  answerLateChannelRequests(connection as Internals);
}
