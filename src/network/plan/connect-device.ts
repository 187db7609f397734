import { resolve } from 'node:path';
import type { Address } from '../../base/index.js';
import type { Client } from '../client/client.js';
import { connect, type ConnectOptions } from '../client/connect.js';
import { ConnectionError } from '../client/errors.js';
import { DEFAULT_USER } from '../client/protocol.js';
import { hostSettings, type SshConfigChoice } from '../client/ssh-config.js';
import { referenceOf, secretsOf } from './credentials.js';
import {
  addressesOf,
  timingOf,
  type CredentialReference,
  type Plan,
  type PlanDevice,
} from './plan.js';

/** An address that is silent must not use up the time that the next one needs. */
const SECONDS_PER_ADDRESS = 10;

/** How to reach a device from any working folder. It holds no secret, so it may be logged. */
export interface DeviceAccess {
  readonly addresses: readonly Address[];
  readonly user: string;
  readonly hostKey?: string | undefined;
  readonly credential: CredentialReference;
  readonly knownHosts?: string | undefined;
  readonly acceptNewHostKeys?: boolean | undefined;
  readonly sshConfig?: SshConfigChoice | undefined;
  readonly allowOlderAlgorithms?: boolean | undefined;
}

export interface DialOptions extends Pick<ConnectOptions, 'password' | 'signal' | 'onWarning'> {
  readonly timeoutSeconds: number;
}

type Trust = Pick<Plan, 'knownHosts' | 'acceptNewHostKeys' | 'sshConfig'>;

export function accessOf(plan: Trust, device: PlanDevice): DeviceAccess {
  const { knownHosts, acceptNewHostKeys, sshConfig = true } = plan;
  const configured = (host: string) => hostSettings(host, sshConfig);
  const addresses = addressesOf(device, (host) => configured(host).port);
  return {
    addresses,
    user: device.user ?? configured(addresses[0]?.host ?? '').user ?? DEFAULT_USER,
    hostKey: device.hostKey,
    credential: referenceOf(device),
    knownHosts: knownHosts && resolve(knownHosts),
    acceptNewHostKeys,
    sshConfig: typeof sshConfig === 'string' ? resolve(sshConfig) : sshConfig,
    allowOlderAlgorithms: device.allowOlderAlgorithms,
  };
}

/** A session with the first of a device's addresses that gives one. */
export async function dial(access: DeviceAccess, options: DialOptions): Promise<Client> {
  const { addresses, credential, user, hostKey, knownHosts, acceptNewHostKeys } = access;
  const { timeoutSeconds, password, signal, onWarning } = options;
  const connectSeconds = Math.min(timeoutSeconds, SECONDS_PER_ADDRESS * (addresses[1] ? 1 : 3));
  const common = {
    ...secretsOf(credential, password),
    ...{ user, hostKey, knownHosts, acceptNewHostKeys, signal, onWarning },
    sshConfig: access.sshConfig,
    allowOlderAlgorithms: access.allowOlderAlgorithms,
    timeoutMs: timeoutSeconds * 1000,
    connectTimeoutMs: connectSeconds * 1000,
  };
  const failures: ConnectionError[] = [];
  for (const address of addresses) {
    try {
      return await connect({ ...common, ...address });
    } catch (error) {
      if (!(error instanceof ConnectionError)) throw error;
      failures.push(error);
    }
  }
  const reason = failures.find((it) => it.reason !== 'unreachable')?.reason ?? 'unreachable';
  throw new ConnectionError(reason, failures.map(({ message }) => message).join('; '));
}

export async function connectToPlanDevice(
  plan: Plan,
  device: PlanDevice,
  options: Pick<DialOptions, 'signal' | 'onWarning'> = {},
): Promise<Client> {
  return dial(accessOf(plan, device), { ...options, ...timingOf(plan), password: device.password });
}
