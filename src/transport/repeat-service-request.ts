import type { Connection } from 'ssh2';

interface Protocol {
  readonly _handlers: { SERVICE_REQUEST: (protocol: Protocol, service: string) => void };
  serviceAccept(service: string): void;
}

/**
 * paramiko, and so ncclient, asks for `ssh-userauth` before every attempt to log in, as OpenSSH
 * allows. ssh2 hangs up at the second request, and has no setting for it: one key that is not
 * listed would keep a user from giving the password.
 */
export function allowRepeatedServiceRequests(connection: Connection): void {
  const { _handlers: handlers } = (connection as unknown as { _protocol: Protocol })._protocol;
  const strict = handlers.SERVICE_REQUEST;
  connection.once('authentication', () => {
    handlers.SERVICE_REQUEST = (protocol, service) => {
      if (service === 'ssh-userauth') protocol.serviceAccept(service);
      else strict(protocol, service);
    };
  });
  connection.once('ready', () => (handlers.SERVICE_REQUEST = strict));
}
