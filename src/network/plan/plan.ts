import {
  formatAddress,
  messageOf,
  parseAddress,
  type Address,
  type SchemaFault,
} from '../../base/index.js';
import { DEFAULT_USER, NETCONF_PORT, NETCONF_TLS_PORT } from '../client/protocol.js';
import type { TlsLogin } from '../client/login-options.js';
import { serviceFaults } from '../services/plan/service-faults.js';
import type { ServiceDevice, ServicePlan } from '../services/plan/service-plan.js';

/** Where a secret is to be found. This much is logged, so that `recover` can log in too. */
export interface CredentialReference {
  readonly passwordEnv?: string;
  readonly passwordFile?: string;
  /** The path of a private key. */
  readonly identity?: string;
  readonly passphraseEnv?: string;
  /** Connects over TLS in place of SSH. Here `cert`, `key` and `ca` are paths. */
  readonly tls?: TlsLogin;
}

export interface EditContent {
  /** The text of XML, JSON or YAML, or RFC 7951 data itself. */
  readonly content: string | object;
  /** Names the edit in errors. Its extension tells the format, where the text does not. */
  readonly file?: string;
  /** The edit is the whole truth for the top-level nodes that it names. */
  readonly replace?: boolean;
}

/** A string is XML: a data element, `<config>`, `<data>` or `<rpc-reply>`. */
export type PlanEdit = string | EditContent;

export type Variables = Readonly<Record<string, unknown>>;

/** With no credential of any kind, the SSH agent is used. */
export interface PlanDevice extends CredentialReference, ServiceDevice {
  /** Its address by default. */
  readonly name?: string;
  readonly host?: string;
  /** 830 by default, and 6513 with `tls`. */
  readonly port?: number;
  /** `HOST` or `HOST:PORT` of each server that may hold the device, tried in order after `host`. */
  readonly addresses?: readonly string[];
  /** 'admin' by default. */
  readonly user?: string;
  /** For programs only. It is never logged, so `recover` has to be given it again. */
  readonly password?: string;
  /** The device's public key, in place of `knownHosts`. */
  readonly hostKey?: string;
  /** Also offers SHA-1, CBC and DSA, for a device that has nothing better. */
  readonly allowOlderAlgorithms?: boolean;
  /** Lets in a device that cannot take a change back by itself. */
  readonly allowUnsafe?: boolean;
  /** For the templates of a plan file. */
  readonly vars?: Variables;
  readonly edits?: readonly PlanEdit[];
}

export interface Timing {
  /** The time to wait for each reply. */
  readonly timeoutSeconds: number;
  /** The time to wait for a device that someone else has locked. */
  readonly lockWaitSeconds: number;
  /** The time to keep trying a device that is lost after the decision. */
  readonly retrySeconds: number;
  /** The timer of a confirmed commit. A run commits only while half of it is left. */
  readonly confirmTimeoutSeconds: number;
}

export interface Plan extends Partial<Timing>, ServicePlan {
  readonly devices: readonly PlanDevice[];
  /** What a device has unless it says otherwise. */
  readonly defaults?: PlanDevice;
  readonly vars?: Variables;
  /** An OpenSSH client configuration; `~/.ssh/config` by default, and none if false. */
  readonly sshConfig?: string | boolean;
  /** `~/.ssh/known_hosts` by default. */
  readonly knownHosts?: string;
  readonly acceptNewHostKeys?: boolean;
}

export function timingOf(given: Partial<Timing>): Timing {
  return {
    timeoutSeconds: given.timeoutSeconds ?? 120,
    lockWaitSeconds: given.lockWaitSeconds ?? 10,
    retrySeconds: given.retrySeconds ?? 30,
    confirmTimeoutSeconds: given.confirmTimeoutSeconds ?? 300,
  };
}

export function userOf(device: Pick<PlanDevice, 'user'>): string {
  return device.user ?? DEFAULT_USER;
}

/** `usualPortOf` may know the port of a host for which the plan gives none. */
export function addressesOf(
  device: Pick<PlanDevice, 'host' | 'port' | 'addresses' | 'tls'>,
  usualPortOf?: (host: string) => number | undefined,
): Address[] {
  const { host, tls, port = tls && NETCONF_TLS_PORT, addresses = [] } = device;
  return (host === undefined ? addresses : [host, ...addresses]).map((text) => {
    const name = parseAddress(text.trim(), NETCONF_PORT).host;
    return parseAddress(text.trim(), port ?? usualPortOf?.(name) ?? NETCONF_PORT);
  });
}

export function nameOf(device: PlanDevice): string {
  return device.name ?? addressesOf(device).map(formatAddress).join(',');
}

function faultOf(device: PlanDevice, taken: Set<string>): string | undefined {
  const addresses = addressesOf(device).map(formatAddress);
  if (addresses.length === 0) return 'lacks a host; add host or addresses';
  if (device.edits?.length === 0) return 'has no edits; add one, or leave the device out';
  if (device.passwordEnv !== undefined && device.passwordFile !== undefined) {
    return 'has both passwordEnv and passwordFile; keep one';
  }
  const marks = [...addresses.map((address) => `address ${address}`), `name ${nameOf(device)}`];
  const repeated = marks.find((mark) => taken.has(mark));
  for (const mark of marks) taken.add(mark);
  return repeated && `repeats the ${repeated}; list each device once, with all its edits`;
}

/** The mistakes in a plan that its JSON Schema cannot see. */
export function planFaults(plan: Plan): SchemaFault[] {
  const { devices } = plan;
  if (devices.length === 0) return [{ path: ['devices'], message: 'the plan has no devices' }];
  const taken = new Set<string>();
  const faults = devices.flatMap((device, index) => {
    const about = (fault: string): SchemaFault[] => [
      { path: ['devices', String(index)], message: `devices[${index}] ${fault}` },
    ];
    try {
      const fault = faultOf(device, taken);
      return fault === undefined ? [] : about(fault);
    } catch (error) {
      return about(`has a bad address: ${messageOf(error)}`);
    }
  });
  if (faults.length > 0) return faults;
  return serviceFaults(plan, new Map(devices.map((device) => [nameOf(device), device])));
}
