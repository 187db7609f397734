import { printable } from '../../base/index.js';

/** Whatever keeps a request from succeeding. Its message is safe to print. */
export class ClientError extends Error {
  override readonly name: string = 'ClientError';
}

export type ConnectionFailure =
  'unreachable' | 'host-key' | 'login' | 'closed' | 'timeout' | 'protocol';

/** No answer came. A request that was already sent may or may not have been carried out. */
export class ConnectionError extends ClientError {
  override readonly name = 'ConnectionError';

  constructor(
    readonly reason: ConnectionFailure,
    message: string,
    options?: ErrorOptions,
  ) {
    super(printable(message), options);
  }
}

/** One `<rpc-error>` (RFC 6241 4.3). */
export interface RpcErrorDetails {
  readonly type: string;
  readonly tag: string;
  readonly severity: string;
  readonly appTag?: string;
  readonly path?: string;
  readonly message?: string;
  /** The children of `<error-info>`, in order. */
  readonly info: readonly { readonly name: string; readonly value: string }[];
}

/** One line that is safe to print. Junos leaves out the tag, and names the statement only in the info. */
export function describeRpcError({ tag, appTag, message, path, info }: RpcErrorDetails): string {
  const kind = appTag ? `${tag} (${appTag})` : tag;
  const what = [kind, message].filter(Boolean).join(': ') || 'no reason given';
  const element = info.find(({ name }) => name === 'bad-element')?.value;
  const place = path ?? (element && !what.includes(element) ? element : undefined);
  return printable(place ? `${what} at ${place}` : what);
}

/** The server refused a request. `tag` and `appTag` are those of its first error. */
export class RpcError extends ClientError {
  override readonly name = 'RpcError';
  readonly tag: string;
  readonly appTag: string | undefined;

  constructor(
    readonly errors: readonly RpcErrorDetails[],
    /** The warnings that came with the refusal. */
    readonly warnings: readonly RpcErrorDetails[] = [],
  ) {
    super(errors.map(describeRpcError).join('\n'));
    this.tag = errors[0]?.tag ?? '';
    this.appTag = errors[0]?.appTag;
  }
}
