// The seam between services, which know no model, and the models that devices serve.
import type { XmlElement } from '../../../base/index.js';
import type { Client } from '../../client/client.js';
import type { Owner } from '../owner.js';
import type { PlanLsp, PlanPseudowire, PlanVrf } from '../plan/service-plan.js';
import type { RowChange } from '../rows/rows.js';
import type { Edge, Topology } from '../topology.js';
import type { Forwarding, TunnelReference } from './forwarding.js';

/** Sends a label over a link. */
export interface Send {
  readonly edge: Edge;
  readonly label: number;
}

/** An LSP on a device after its head end. Without `send` it ends there. */
export interface WantedHop {
  readonly lsp: PlanLsp;
  readonly id: string;
  readonly inLabel: number;
  readonly send: Send | undefined;
}

export interface WantedHead {
  readonly lsp: PlanLsp;
  readonly id: string;
  readonly send: Send;
  readonly path: readonly Edge[];
}

/** The LSP that a service rides: one of the plan's, by name, or one that is there already. */
export type Ride = string | TunnelReference;

export interface WantedPseudowire {
  readonly pseudowire: PlanPseudowire;
  readonly interface: string;
  readonly peerId: string;
  readonly inLabel: number;
  readonly outLabel: number;
  readonly ride: Ride;
}

/** An interface of a VRF, with the label that leads to it from other sites. */
export interface VrfPort {
  readonly device: string;
  readonly interface: string;
  readonly id: string;
  readonly label: number;
  readonly prefixes: readonly string[];
}

/** The way from one site of a VRF to an interface at another. */
export interface VrfExit extends Pick<VrfPort, 'id' | 'label' | 'prefixes'> {
  readonly peerId: string;
  readonly ride: Ride;
}

export interface WantedVrf {
  readonly vrf: PlanVrf;
  readonly ports: readonly VrfPort[];
  readonly exits: readonly VrfExit[];
}

/** Everything that the plan's services need of one device. */
export interface Wanted {
  readonly heads: WantedHead[];
  readonly hops: WantedHop[];
  readonly pseudowires: WantedPseudowire[];
  readonly vrfs: WantedVrf[];
}

export interface Ownership {
  readonly owner: Owner;
  /** Rows of a section that the plan does not manage stay as they are. */
  readonly manages: Readonly<Record<'lsps' | 'pseudowires' | 'vrfs', boolean>>;
}

/** One device, as read through the model that it serves. */
export interface Router {
  readonly forwarding: Forwarding;
  /** Throws an `InputError` that names the device if it cannot carry one of the services. */
  changesFor(wanted: Wanted, ownership: Ownership): RowChange[];
  /** The `id` of the forwarding entry that a row belongs to. */
  entryIdOf(change: RowChange): string | undefined;
  /** The edit that makes `changes` once `earlier` ones have been made. */
  editFor(changes: readonly RowChange[], earlier: readonly RowChange[]): string;
  forwardingAfter(changes: readonly RowChange[]): Forwarding;
}

export interface RouterSource {
  readonly name: string;
  readonly topology: Topology;
  /** For capabilities and state. */
  readonly client: Client;
  /** Reads the configuration. */
  readonly read: (filter: string) => Promise<XmlElement[]>;
  /** Whether to ask which links are down, besides those that are switched off. */
  readonly readsLinkState: boolean;
}

/** The names of the modules that a device implements. */
export type ServedModules = ReadonlySet<string>;
