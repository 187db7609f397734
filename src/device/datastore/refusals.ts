import { NetconfError } from '../../data/index.js';

/** Who is in the way, and how to say so: "running is <reason>". */
export interface Holder {
  readonly sessionId: number;
  readonly reason: string;
}

export function heldError(
  tag: 'in-use' | 'lock-denied',
  name: string,
  by: Holder,
  appTag?: string,
): NetconfError {
  return new NetconfError(tag, `${name} is ${by.reason}`, {
    type: 'protocol',
    appTag,
    info: [{ name: 'session-id', value: String(by.sessionId) }],
  });
}

export function badState(message: string): NetconfError {
  return new NetconfError('operation-failed', message, { type: 'protocol', appTag: 'bad-state' });
}

export function invalidParameter(message: string): NetconfError {
  return new NetconfError('invalid-value', message, { type: 'protocol' });
}

export function operationFailed(message: string): NetconfError {
  return new NetconfError('operation-failed', message, { type: 'protocol' });
}
