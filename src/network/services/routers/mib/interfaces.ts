import { filterFor, type Row } from '../../rows/table.js';
import { Rows } from '../../rows/rows.js';
import type { RouterSource } from '../router.js';
import { INTERFACES } from './tables.js';

const isNumber = (name: string): boolean => /^\d+$/.test(name);
const isDown = (status = 'up'): boolean => !['up', 'unknown'].includes(status);

/** Translates between a device's ifIndexes and what the plan calls its interfaces. */
export class Interfaces {
  readonly #indexes = new Map<string, string>();
  readonly #names = new Map<string, string>();

  private constructor(
    named: readonly string[],
    private readonly state: readonly Row[],
  ) {
    for (const name of named) {
      const { ifIndex } =
        state.find(({ ifName }) => ifName === name) ??
        state.find(({ ifDescr }) => ifDescr === name) ??
        {};
      if (ifIndex === undefined) continue;
      this.#indexes.set(name, ifIndex);
      this.#names.set(ifIndex, name);
    }
  }

  static async read(source: RouterSource, servesIfMib: boolean): Promise<Interfaces> {
    const named = source.topology.interfacesOf(source.name).filter((name) => !isNumber(name));
    if (!servesIfMib || (named.length === 0 && !source.readsLinkState)) {
      return new Interfaces(named, []);
    }
    const { data } = await source.client.get({ filter: filterFor([INTERFACES]) });
    const state = Rows.read([INTERFACES], data).all(INTERFACES);
    const names = state.map(({ ifIndex, ifName, ifDescr }) => ({ ifIndex, ifName, ifDescr }));
    return new Interfaces(named, source.readsLinkState ? state : names);
  }

  get knownNames(): string[] {
    return this.state.flatMap(({ ifName }) => ifName ?? []);
  }

  indexOf(name: string): string | undefined {
    return isNumber(name) ? name : this.#indexes.get(name);
  }

  /** Index 0 means no interface. */
  nameOf(ifIndex = '0'): string | undefined {
    return ifIndex === '0' ? undefined : (this.#names.get(ifIndex) ?? ifIndex);
  }

  /** Those that the configuration switches off, or whose link is down. */
  down(configured: Rows): Set<string> {
    const rows = [...configured.all(INTERFACES), ...this.state];
    const down = rows.filter((row) => isDown(row.ifAdminStatus) || isDown(row.ifOperStatus));
    return new Set(down.flatMap(({ ifIndex }) => this.nameOf(ifIndex) ?? []));
  }
}
