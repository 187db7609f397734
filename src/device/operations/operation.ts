import type { JsonData } from '../../codec/index.js';
import type { Capability, NetconfError } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Policy } from '../access/policy.js';
import type { Capabilities } from '../capabilities.js';
import type { HeapGuard } from '../datastore/heap-guard.js';
import type { Workspace } from '../datastore/workspace.js';
import type { DeviceSession, Invocation } from '../device.js';
import type { Parameters } from './parameters.js';

/** Who asks for what, and with which rights. */
export interface RequestScope {
  readonly invocation: Invocation;
  readonly session: DeviceSession;
  readonly workspace: Workspace;
  readonly policy: Policy;
}

export interface Call extends RequestScope {
  readonly input: Parameters;
  readonly schema: Schema;
  readonly capabilities: Capabilities;
  readonly heap: HeapGuard;
}

/** Gives its output, if it has any, and refuses by throwing a `NetconfError`. */
type Run = ((call: Call) => Promise<JsonData> | JsonData) | ((call: Call) => Promise<void> | void);

/** An RPC that the device carries out itself, for every protocol. */
export interface Operation {
  /** As `module:name`. */
  readonly name: string;
  readonly needs: Capability | undefined;
  readonly run: Run;
  /** Adds to a refusal of the request, even one made while a protocol read its input. */
  readonly explain?: (refusal: NetconfError) => NetconfError;
}

export function operation(name: string, run: Run, needs?: Capability): Operation {
  return { name, run, needs };
}
