// The ways by which NETCONF sessions reach one device: SSH, TLS, and calling home over either.
import type { Socket } from 'node:net';
import type { NetconfServer } from '../../protocols/netconf/index.js';
import {
  CallHome,
  listenSsh,
  parseHostKey,
  SshConnection,
  type CallHomeClient,
  type MessageChannel,
  type Peer,
} from '../../protocols/transport/index.js';
import { InputError } from '../../base/index.js';
import type { Closers } from '../closers.js';
import { listenFailure } from '../listen-failure.js';
import type { DeviceSetup, FleetShared } from './setup.js';

type SessionTaker = (channel: MessageChannel, peer: Peer) => void;

/** Whatever it opens is closed by `closers`. Sessions wait until `netconf` is there. */
export class NetconfTransports {
  constructor(
    private readonly shared: FleetShared,
    private readonly setup: DeviceSetup,
    private readonly netconf: Promise<NetconfServer>,
    private readonly closers: Closers,
  ) {}

  /** Gives the ports. */
  async listen(): Promise<{ port: number; tlsPort: number | undefined }> {
    const { host } = this.shared;
    const { port: sshPort, tlsPort } = this.setup;
    const failing = (port: number, flag: string) => (cause: unknown) => {
      throw listenFailure(cause, host, port, flag);
    };
    const { hostKey } = this.shared.access;
    const ssh = listenSsh({ ...this.#common(this.#accept), host, port: sshPort, hostKey });
    const { port } = this.closers.keep(await ssh.catch(failing(sshPort, '--port')));
    if (tlsPort === undefined) return { port, tlsPort };
    const tls = await this.#tlsServer(this.#accept);
    return { port, tlsPort: await tls.listen(host, tlsPort).catch(failing(tlsPort, '--tls-port')) };
  }

  async callHome(): Promise<void> {
    for (const client of this.setup.callHome) {
      const caller = new CallHome(client, this.setup.log);
      const serve = await this.#serverFor(client, (channel, peer) => {
        caller.sessionStarted();
        this.#accept(channel, peer);
      });
      this.closers.add(() => {
        caller.close();
        return Promise.resolve();
      });
      caller.start(serve);
    }
  }

  readonly #accept: SessionTaker = (channel, peer) =>
    void this.netconf.then((ready) => ready.accept(channel, peer));

  #common(onSession: SessionTaker) {
    const { access, transportLimits: limits } = this.shared;
    return { authenticator: access.authenticator, limits, log: this.setup.log, onSession };
  }

  async #serverFor({ transport }: CallHomeClient, onSession: SessionTaker) {
    if (transport === 'tls') {
      const server = await this.#tlsServer(onSession);
      return (socket: Socket) => server.serve(socket);
    }
    const options = {
      ...this.#common(onSession),
      hostKey: parseHostKey(this.shared.access.hostKey),
    };
    return (socket: Socket) => new SshConnection(socket, options).start();
  }

  async #tlsServer(onSession: SessionTaker) {
    const { tls: credentials } = this.shared;
    if (!credentials) throw new InputError('the server has no TLS certificate');
    const { NetconfOverTls } = await import('../../protocols/transport/tls/netconf-over-tls.js');
    return this.closers.keep(new NetconfOverTls({ ...this.#common(onSession), credentials }));
  }
}
