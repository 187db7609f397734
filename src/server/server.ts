// What `startServer` gives.
import type { Client, ConnectOptions } from '../network/index.js';
import type { Fault } from '../device/hosting.js';
import type { ReceivedRequest, ScriptedReply } from '../protocols/netconf/index.js';

/** A device is on `standby` while another server of the same PostgreSQL database owns it. */
export type DeviceStatus = 'loading' | 'serving' | 'standby' | 'stopped';

export interface ServedDevice {
  readonly name: string;
  readonly host: string;
  /** A free port is picked when the device is first served, and is 0 until then. */
  readonly port: number;
  readonly tlsPort: number | undefined;
  readonly restconfPort: number | undefined;
  readonly snmpPort: number | undefined;
  readonly status: DeviceStatus;
  /** Resolves when the device is first served, which on a standby is at the takeover. */
  readonly ready: Promise<void>;
  /** Opens a session, as the administrator unless `options` say otherwise. */
  connect(options?: Partial<ConnectOptions>): Promise<Client>;
  /** Replaces the scripted faults, for open sessions too. */
  setFaults(faults: readonly Fault[]): Promise<void>;
  /** Replaces the scripted replies, for open sessions too. Those of its personality stay. */
  setReplies(replies: readonly ScriptedReply[]): Promise<void>;
  /** The latest NETCONF requests of all its sessions, oldest first. */
  readonly requests: readonly ReceivedRequest[];
  clearRequests(): void;
  /** Replaces the hidden capabilities. The device restarts, since its sessions saw the old ones. */
  hideCapabilities(names: readonly string[]): Promise<void>;
  /** Ends every session and loads the device from its store again, on the same port. */
  restart(): Promise<void>;
}

/** `host`, the ports and `connect` are those of the first device. */
export interface Server
  extends Pick<ServedDevice, 'host' | 'port' | 'restconfPort' | 'connect'>, AsyncDisposable {
  readonly devices: readonly [ServedDevice, ...ServedDevice[]];
  /** The administrator's name. */
  readonly user: string;
  /** The administrator's password, unless only its hash is known. */
  readonly password: string | undefined;
  /** The public host key of every device, as `TYPE BASE64`. */
  readonly hostKey: string;
  /** The certificate of every device, in PEM form, if anything is served over TLS. */
  readonly tlsCertificate: string | undefined;
  readonly httpPort: number | undefined;
  /** Ends every session, lets the writes under way finish, and frees the ports and the store. */
  close(): Promise<void>;
}
