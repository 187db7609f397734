import type { Workspace } from '../../../device/datastore/workspace.js';
import type { JsonData } from '../../../codec/json/json.js';
import type { Capability } from '../capabilities.js';
import type { Services } from '../services.js';
import type { Session } from '../session/session.js';
import type { Input } from '../wire/input.js';
import type { Reply } from '../wire/reply.js';

export interface Call {
  readonly input: Input;
  readonly requestBytes: number;
  readonly session: Session;
  readonly workspace: Workspace;
  readonly device: Services;
  /** Makes the reply of an operation that has output. */
  readonly output: (content: JsonData) => Promise<Reply>;
}

/** Answers `<ok/>` by returning nothing, and refuses by throwing a `NetconfError`. */
type Run = ((call: Call) => Promise<Reply> | Reply) | ((call: Call) => Promise<void> | void);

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
