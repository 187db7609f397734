import type { XmlElement } from '../../../base/index.js';
import type { Device, Request } from '../../../device/index.js';
import type { Capability } from '../capabilities.js';
import type { NetconfSession } from '../session/session.js';
import type { Input } from '../wire/input.js';
import type { Reply } from '../wire/reply.js';

export interface Call {
  readonly input: Input;
  /** The operation as it was sent. */
  readonly element: XmlElement;
  /** The only way to the data. */
  readonly request: Request;
  readonly session: NetconfSession;
  readonly device: Device;
}

/** Answers `<ok/>` by returning nothing, and refuses by throwing a `NetconfError`. */
type Run =
  ((call: Call) => Promise<Reply | undefined> | Reply) | ((call: Call) => Promise<void> | void);

export interface Operation {
  readonly namespace: string;
  readonly name: string;
  readonly needs: Capability | undefined;
  readonly run: Run;
}

export function operation(
  namespace: string,
  name: string,
  run: Run,
  needs?: Capability,
): Operation {
  return { namespace, name, run, needs };
}
