// What a device does with packets, whichever model it was read from.

/** The label that tells the sender to push none (RFC 3032 2.1). */
export const IMPLICIT_NULL = 3;

/** Why a row forwards nothing: it is switched off (`down`), or lacks a part (`break`). */
export interface RowFault {
  readonly kind: 'down' | 'break';
  readonly message: string;
}

export interface Output {
  /** As the plan names it. */
  readonly interface: string | undefined;
  readonly nextHop: string | undefined;
  /** The labels pushed, top first. */
  readonly labels: readonly number[];
}

/** One entry of the label forwarding table, or the push that starts an LSP. */
export interface Entry {
  /** The row's index or name, as text. */
  readonly id: string;
  readonly inLabel?: number;
  /** Absent for the per-platform label space. */
  readonly inInterface?: string;
  readonly pops: number;
  /** Absent if the packet stays on this device. */
  readonly out: Output | undefined;
  readonly fault?: RowFault;
}

/** A tunnel row's identity, for the services that ride it. */
export interface TunnelReference {
  readonly index: string;
  readonly ingressId: string;
  readonly egressId: string;
  readonly outSegment: string | undefined;
}

/** The start of an LSP. */
export interface Head {
  readonly name: string;
  readonly description?: string;
  readonly tunnel?: TunnelReference;
  /** In bits a second; undefined where the model has no place for it. */
  readonly bandwidth?: number;
  /** The destinations that are sent into it. */
  readonly prefixes: readonly string[];
  /** Why one of those is not sent after all. */
  readonly steeringFault?: RowFault;
  readonly entry: Entry;
}

export interface PseudowireEnd {
  readonly name: string;
  readonly description: string | undefined;
  readonly id: number | undefined;
  readonly interface: string | undefined;
  readonly peerId: string | undefined;
  readonly inLabel: number | undefined;
  readonly head: Head | undefined;
  /** Pushes the pseudowire's label and its LSP's. */
  readonly entry: Entry;
  /** Why this end takes no frames from its peer either. */
  readonly fault: RowFault | undefined;
}

/** A route of a VRF to another site. */
export interface VrfRoute {
  readonly prefix: string;
  readonly peerId: string | undefined;
  readonly head: Head | undefined;
  readonly entry: Entry;
}

export interface VrfSite {
  readonly name: string;
  readonly description: string | undefined;
  readonly interfaces: readonly string[];
  readonly targets: readonly string[];
  readonly routes: readonly VrfRoute[];
  readonly fault: RowFault | undefined;
}

export interface Forwarding {
  /** By incoming label. */
  readonly entries: ReadonlyMap<number | undefined, readonly Entry[]>;
  readonly heads: readonly Head[];
  readonly pseudowires: readonly PseudowireEnd[];
  readonly vrfs: readonly VrfSite[];
  readonly downInterfaces: ReadonlySet<string>;
  /** Ranges that a signalling protocol hands out. */
  readonly reservedLabels: readonly (readonly [number, number])[];
}

export const NO_FORWARDING: Forwarding = {
  entries: new Map(),
  heads: [],
  pseudowires: [],
  vrfs: [],
  downInterfaces: new Set(),
  reservedLabels: [],
};
