import { memo, suggestion } from '../../../../base/index.js';
import type { Owner } from '../../owner.js';
import { Rows } from '../../rows/rows.js';
import type { Row, Table } from '../../rows/table.js';
import type { Topology } from '../../topology.js';
import { cannotCarry } from '../cannot-carry.js';
import type { TunnelReference } from '../forwarding.js';
import type { Ride, ServedModules } from '../router.js';
import type { Interfaces } from './interfaces.js';
import { fromAddress } from './values.js';

export interface MibDevice {
  readonly name: string;
  readonly topology: Topology;
  readonly modules: ServedModules;
  readonly interfaces: Interfaces;
  readonly rows: Rows;
}

/** Gives the numbers from 1 that are not `taken`, one for each call. */
export function freeNumbers(taken: Iterable<string | undefined>): () => string {
  const used = new Set(taken);
  let last = 0;
  return () => {
    do last++;
    while (used.has(String(last)));
    return String(last);
  };
}

/** Collects the rows that a plan's services need on one device. */
export class RowWriter {
  readonly wanted = new Rows();
  /** The tunnels written so far, by the name of their LSP. */
  readonly tunnels = new Map<string, TunnelReference>();
  readonly #addresses = new Map<string, string>();
  /** The service being written, for messages. */
  #service = '';

  constructor(
    readonly device: MibDevice,
    readonly owner: Owner,
    /** The plan's rows that are on the device now. Their numbers are kept. */
    readonly owned: Rows,
  ) {}

  /** Starts on a service, such as `LSP east`, that needs these MIBs. */
  begin(service: string, ...mibs: string[]): void {
    this.#service = service;
    const missing = mibs.find((mib) => !this.device.modules.has(`${mib}-config`));
    if (missing) throw this.refusal(`it does not serve a writable ${missing}`);
  }

  refusal(reason: string): Error {
    return cannotCarry(this.device.name, this.#service, reason);
  }

  add(table: Table, row: Row): Row {
    this.wanted.add(table, row);
    return row;
  }

  /** One column's value in every row that the device has, whoever owns it. */
  held(table: Table, column: string): (string | undefined)[] {
    return this.device.rows.all(table).map((row) => row[column]);
  }

  /** An address on the wire. Thousands of rows share a few next hops. */
  address(text: string): string {
    return memo(this.#addresses, text, fromAddress);
  }

  ifIndexOf(name: string): string {
    const { interfaces } = this.device;
    const ifIndex = interfaces.indexOf(name);
    if (ifIndex !== undefined) return ifIndex;
    const advice = suggestion(name, interfaces.knownNames) || '; give its ifIndex';
    throw this.refusal(`it has no interface named ${name}${advice}`);
  }

  tunnelOf(ride: Ride): TunnelReference {
    const tunnel = typeof ride === 'string' ? this.tunnels.get(ride) : ride;
    if (!tunnel) throw new Error(`the LSP under ${this.#service} has not been written`);
    return tunnel;
  }
}
