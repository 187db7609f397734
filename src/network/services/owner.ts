import { createHash } from 'node:crypto';
import { DEFAULT_OWNER } from './plan/service-plan.js';

/** The suffix of an LSP's row at its head end. Its other rows count from 1. */
export const HEAD = 0;
/** The suffix of a VRF's rows. */
export const VRF = 'v';

const ID = /^([^:]{1,8}):(.{1,12}):(\d\d?|v)$/;

/** `text` if it is short and plain. Otherwise its start, `~` and a hash, in `length` characters. */
function shortened(text: string, length: number): string {
  if (text.length <= length && /^[!-}]+$/.test(text)) return text;
  const start = text.replace(/[^!-}]/g, '').slice(0, Math.max(0, length - 9));
  return `${start}~${createHash('sha256').update(text).digest('base64url')}`.slice(0, length);
}

/** Whether some plan, of any owner, made the row with this index. */
export function isPlanned(id: string): boolean {
  return ID.test(id);
}

/**
 * How a plan marks its rows, so that it can tell them on a device without a state file. A row that
 * has a description says `east [plan lockstep]` there. Segments and cross-connects have none, so
 * their index is `lockstep:east:1`, within the 24 octets of an MplsIndexType (RFC 3813).
 */
export class Owner {
  readonly #prefix: string;
  readonly #ending: string;

  constructor(name = DEFAULT_OWNER) {
    this.#prefix = `${shortened(name, 8)}:`;
    this.#ending = ` [plan ${name}]`;
  }

  /** What all the indexes of one service start with. */
  stem(service: string): string {
    return `${this.#prefix}${shortened(service, 12)}:`;
  }

  id(service: string, suffix: number | typeof VRF): string {
    return `${this.stem(service)}${suffix}`;
  }

  /** The section of the plan that owns the row with this index. */
  sectionOf(id: string): 'lsps' | 'vrfs' | undefined {
    if (!id.startsWith(this.#prefix) || !isPlanned(id)) return undefined;
    return id.endsWith(VRF) ? 'vrfs' : 'lsps';
  }

  description(service: string): string {
    return service + this.#ending;
  }

  /** The name of the service, if a row with this description is the plan's. */
  serviceIn(description: string | undefined): string | undefined {
    return description?.endsWith(this.#ending)
      ? description.slice(0, -this.#ending.length)
      : undefined;
  }
}

export function stemOf(id: string): string {
  return id.slice(0, id.lastIndexOf(':') + 1);
}
