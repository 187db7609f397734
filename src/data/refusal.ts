import type { Path } from './path.js';

/** RFC 6241 appendix A. */
export type ErrorTag =
  | 'in-use'
  | 'invalid-value'
  | 'too-big'
  | 'missing-attribute'
  | 'bad-attribute'
  | 'unknown-attribute'
  | 'missing-element'
  | 'bad-element'
  | 'unknown-element'
  | 'unknown-namespace'
  | 'access-denied'
  | 'lock-denied'
  | 'resource-denied'
  | 'rollback-failed'
  | 'data-exists'
  | 'data-missing'
  | 'operation-not-supported'
  | 'operation-failed'
  | 'malformed-message';

export type ErrorType = 'transport' | 'rpc' | 'protocol' | 'application';

/** One child of `<error-info>`. */
export interface ErrorInfo {
  readonly name: string;
  /** NETCONF's base namespace when absent. */
  readonly namespace?: string;
  readonly value: string | Path;
  /** Elements in place of the value. */
  readonly children?: readonly ErrorInfo[];
}

export interface ErrorDetails {
  /** 'application' when absent. */
  readonly type?: ErrorType;
  readonly appTag?: string;
  readonly path?: Path;
  readonly info?: readonly ErrorInfo[];
  /** Other nodes that the message tells of, so that access control can withhold it. */
  readonly mentions?: readonly Path[];
  /** The line of the input that is at fault, when the input is a file. */
  readonly line?: number;
}

/** A refusal, sent to the client as one `<rpc-error>`. */
export class NetconfError extends Error {
  override readonly name = 'NetconfError';

  constructor(
    readonly tag: ErrorTag,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }
}

/** Several refusals of one request. */
export class NetconfErrors extends Error {
  override readonly name = 'NetconfErrors';

  constructor(readonly errors: readonly NetconfError[]) {
    super(errors.map((error) => error.message).join('\n'));
  }
}

export function throwIfAny(errors: readonly NetconfError[]): void {
  if (errors.length > 0) throw new NetconfErrors(errors);
}

/** The refusals in whatever was thrown, or undefined if it is not a refusal. */
export function refusalsIn(thrown: unknown): readonly NetconfError[] | undefined {
  if (thrown instanceof NetconfError) return [thrown];
  return thrown instanceof NetconfErrors ? thrown.errors : undefined;
}

/** Says whether a check is to pass over a refusal, as if it had not been found. */
export type Excuse = (refusal: NetconfError) => boolean;
