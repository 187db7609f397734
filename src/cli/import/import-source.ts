// Where `lockstep import` reads from: a file, or the agent at an snmp:// URL (RFC 4088).
import { existsSync } from 'node:fs';
import { unescape } from 'node:querystring';
import { formatOid, type Oid } from '../../models/mib/index.js';
import {
  readWalkFile,
  type AgentAddress,
  type Reading,
  type RemoteUser,
  type WalkLimits,
} from '../../protocols/snmp/index.js';
import { InputError, printable, quoted } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import { printWarning } from '../options/model-options.js';
import { progressMeter } from '../output/progress-meter.js';
import { UsageError } from '../usage-error.js';

const ADDRESS_ALONE = /^[^/]*(?:@|:\d+$)|^\d+(?:\.\d+){3}$/;

export interface SourceOptions
  extends Pick<RemoteUser, 'authProtocol' | 'privProtocol'>, Partial<WalkLimits> {
  readonly v1?: boolean;
  readonly subtree?: Oid;
  readonly timeout: number;
}

export interface ImportSource {
  readonly readings: Iterable<Reading> | AsyncIterable<Reading>;
  /** Why the walk ended early, if it did. Known once the readings are used up. */
  stop?: Error;
}

const SNMP_PORT = 161;
const RETRIES = 2;

function credentialsOf(
  url: URL,
  { v1, authProtocol, privProtocol }: SourceOptions,
): AgentAddress['credentials'] {
  const { LOCKSTEP_SNMP_COMMUNITY: community } = process.env;
  const { LOCKSTEP_SNMP_AUTH_PASSWORD: authPassword, LOCKSTEP_SNMP_PRIV_PASSWORD: privPassword } =
    process.env;
  if (url.username === '') {
    if (community) return { version: v1 ? '1' : '2c', community };
    throw new UsageError(
      'set LOCKSTEP_SNMP_COMMUNITY, or name an SNMPv3 user as in snmp://USER@HOST',
    );
  }
  if (url.password !== '' || !authPassword) {
    throw new UsageError(
      "give the SNMPv3 user's passwords in LOCKSTEP_SNMP_AUTH_PASSWORD and LOCKSTEP_SNMP_PRIV_PASSWORD; a community goes in LOCKSTEP_SNMP_COMMUNITY, with no user in the URL",
    );
  }
  const user = {
    name: unescape(url.username),
    authProtocol,
    authPassword,
    privProtocol,
    privPassword,
  };
  return { version: '3', user, context: unescape(url.pathname.slice(1)) };
}

function addressOf(text: string, options: SourceOptions): AgentAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || url.port === '0') {
    throw new UsageError(
      `${quoted(text.replace(/:[^/@]*@/, '@'))} is not an address; write snmp://HOST:PORT`,
    );
  }
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || SNMP_PORT),
    credentials: credentialsOf(url, options),
    timeoutMs: options.timeout * 1000,
    retries: RETRIES,
  };
}

async function* walked(
  address: AgentAddress,
  options: SourceOptions,
  onStop: (stop: Error) => void,
) {
  const { walkAgent, WalkStopped } = await import('../../protocols/snmp/walk/walk-agent.js');
  const meter = progressMeter();
  const onProgress = (instances: number, at: Oid) =>
    meter.show(() => `walking: ${instances} read, at ${formatOid(at.slice(0, 14))}`);
  try {
    yield* walkAgent(address, { ...options, onProgress });
  } catch (error) {
    if (!(error instanceof WalkStopped)) throw error;
    onStop(error);
  } finally {
    meter.clear();
  }
}

export function openImportSource(
  name: string,
  schema: Schema,
  options: SourceOptions,
): ImportSource {
  if (!/^snmp:\/\//i.test(name)) {
    if (ADDRESS_ALONE.test(name) && !existsSync(name)) {
      const message = `no such file; for a live router, write ssh://${printable(name)} or snmp://${printable(name)}`;
      throw new InputError({ file: name, message });
    }
    return { readings: readWalkFile(name, schema, { warn: printWarning, limits: options }) };
  }
  const source: ImportSource = {
    readings: walked(addressOf(name, options), options, (stop) => (source.stop = stop)),
  };
  return source;
}
