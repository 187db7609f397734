/** One port of the bridge, as an interface of the device. */
export interface OvsInterface {
  readonly ifIndex: number;
  /** The port's name or OpenFlow number. The number `ifIndex` when absent. */
  readonly port?: string | number;
  /** Its `ifName`. The port's name when absent. */
  readonly name?: string;
  /** An IPv4 address for which the port answers ARP, so that hosts can use it as their gateway. */
  readonly address?: string;
  /** The MAC address of each host or router on the port, by its IP address. */
  readonly neighbors?: Readonly<Record<string, string>>;
}

/** The Open vSwitch bridge that follows one device's MPLS tables. */
export interface OvsSettings {
  /** A bridge on this machine, or its OpenFlow socket as `unix:PATH` or `tcp:HOST:PORT`. */
  readonly bridge: string;
  /** The only ports to use. When absent, all are, and each port's number is its ifIndex. */
  readonly interfaces?: readonly OvsInterface[];
  /** The first of the OpenFlow tables that the plug-in takes for itself. */
  readonly firstTable?: number;
  /** That of its flows in table 0. */
  readonly priority?: number;
}
