/** What one device does with a packet. */
export interface TraceHop {
  readonly device: string;
  readonly inInterface?: string;
  /** The label stack as it arrives, top first. */
  readonly inLabels: readonly number[];
  /** `deliver` is for a packet that arrives without a label; `drop` for one that goes no further. */
  readonly operation: 'push' | 'swap' | 'pop' | 'forward' | 'deliver' | 'drop';
  readonly outInterface?: string;
  readonly outLabels: readonly number[];
}

export interface TraceProblem {
  readonly kind: 'break' | 'loop' | 'down' | 'wrong-exit';
  /** Where the packet is lost, or comes out. */
  readonly device: string;
  readonly message: string;
}

/** One way of a service. A pseudowire has two, and a VRF one for each route to another site. */
export interface ServiceTrace {
  readonly name: string;
  readonly kind: 'lsp' | 'pseudowire' | 'vrf';
  readonly from: string;
  /** Where it should end; if nothing says, where it does. */
  readonly to?: string;
  /** The destinations that are sent into it. */
  readonly prefixes: readonly string[];
  /** In bits a second. */
  readonly bandwidth?: number;
  readonly hops: readonly TraceHop[];
  readonly problem?: TraceProblem;
  /** Nothing in the plan's network sends its first label, so a break in it loses no traffic. */
  readonly unused?: true;
}

export interface LinkLoad {
  /** Each is `DEVICE:INTERFACE`. */
  readonly ends: readonly [string, string];
  readonly metric: number;
  /** In bits a second, like `reserved`. Absent if the link has no limit. */
  readonly bandwidth?: number;
  /** What LSPs reserve from the first end to the second, and the other way. */
  readonly reserved: readonly [number, number];
}

export interface TraceResult {
  /** Every device was read, and every service that is in use works. */
  readonly ok: boolean;
  readonly services: readonly ServiceTrace[];
  readonly links: readonly LinkLoad[];
  /** The devices that could not be read, and why. */
  readonly unread: readonly { readonly name: string; readonly detail: string }[];
}

export const isBroken = ({ problem, unused }: ServiceTrace): boolean => !!problem && !unused;
