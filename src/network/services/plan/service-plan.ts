// The keys of a plan that describe the network and its MPLS services.

/** Bits a second: a number, or text such as `100M` or `2.5G`. */
export type Bandwidth = number | string;

export interface PlanLink {
  /** Each is `DEVICE:INTERFACE`. */
  readonly ends: readonly [string, string];
  /** 10 by default. */
  readonly metric?: number;
  /** What LSPs may reserve in each direction. No limit by default. */
  readonly bandwidth?: Bandwidth;
  /** The first end has the subnet's first usable address, and the second end the next. */
  readonly subnet?: string;
}

export interface PlanHost {
  readonly name: string;
  /** `DEVICE:INTERFACE`. */
  readonly at: string;
  /** With its prefix length, such as `198.51.100.2/24`. */
  readonly address: string;
}

export interface PlanLsp {
  readonly name: string;
  readonly from: string;
  readonly to: string;
  /** The destinations that the head end sends into the LSP. */
  readonly prefixes?: readonly string[];
  readonly bandwidth?: Bandwidth;
  /** Devices that the path must pass, in this order. */
  readonly via?: readonly string[];
  readonly avoid?: readonly string[];
  /** Penultimate-hop popping: the last device but one removes the label. */
  readonly php?: boolean;
}

export interface PlanPseudowire {
  readonly name: string;
  readonly id: number;
  /** Each is `DEVICE:INTERFACE`. */
  readonly ends: readonly [string, string];
}

/** An interface of a VRF, with the prefixes that lie behind it besides those of its hosts. */
export interface PlanVrfInterface {
  readonly at: string;
  readonly prefixes?: readonly string[];
}

export interface PlanVrf {
  readonly name: string;
  readonly rd: string;
  /** Route targets, each imported and exported. */
  readonly targets?: readonly string[];
  readonly interfaces: readonly (string | PlanVrfInterface)[];
}

export interface ServiceDevice {
  /** An IPv4 address. A device at the end of a service needs one. */
  readonly routerId?: string;
  /** The lowest and the highest label that services may take on this device. */
  readonly labels?: readonly [number, number];
}

/** A section of services that is absent is not managed. An empty one removes what it owned. */
export interface ServicePlan {
  /** Keeps the rows of two plans on one network apart. `lockstep` by default. */
  readonly owner?: string;
  readonly links?: readonly PlanLink[];
  readonly hosts?: readonly PlanHost[];
  readonly lsps?: readonly PlanLsp[];
  readonly pseudowires?: readonly PlanPseudowire[];
  readonly vrfs?: readonly PlanVrf[];
}

/** One interface of one device. */
export interface Port {
  readonly device: string;
  readonly interface: string;
}

export const DEFAULT_OWNER = 'lockstep';

/** Reads `DEVICE:INTERFACE`. Either name may hold colons, so the devices' names decide. */
export function parsePort(text: string, devices: Pick<Set<string>, 'has'>): Port | undefined {
  for (let at = text.lastIndexOf(':'); at > 0; at = text.lastIndexOf(':', at - 1)) {
    const [device, name] = [text.slice(0, at), text.slice(at + 1).trim()];
    if (!devices.has(device) || name === '') continue;
    return { device, interface: name.replace(/^0+(?=\d+$)/, '') };
  }
  return undefined;
}

export function formatPort(port: Port): string {
  return `${port.device}:${port.interface}`;
}

export function vrfInterfacesOf({ interfaces }: PlanVrf): PlanVrfInterface[] {
  return interfaces.map((item) => (typeof item === 'string' ? { at: item } : item));
}
