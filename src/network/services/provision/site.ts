import { groupBy } from '../../../base/index.js';
import { stemOf, type Owner } from '../owner.js';
import type { Entry, Forwarding, Head } from '../routers/forwarding.js';
import type { Wanted } from '../routers/router.js';
import type { Topology } from '../topology.js';
import { LabelPool } from './label-pool.js';

/** One device while services are laid out: what it holds, and what is wanted of it so far. */
export class Site {
  readonly wanted: Wanted = { heads: [], hops: [], pseudowires: [], vrfs: [] };
  readonly labels: LabelPool;
  readonly #entries: ReadonlyMap<string, Entry[]>;
  readonly #heads: ReadonlyMap<string, Head>;

  constructor(
    readonly name: string,
    readonly held: Forwarding,
    topology: Topology,
  ) {
    this.labels = new LabelPool(name, held, topology.devices.get(name)?.labels);
    this.#entries = groupBy([...held.entries.values()].flat(), ({ id }) => stemOf(id));
    this.#heads = new Map(held.heads.map((head) => [head.entry.id, head]));
  }

  /** The entries with an incoming label whose ids start with `stem`. */
  entriesOf(stem: string): readonly Entry[] {
    return this.#entries.get(stem) ?? [];
  }

  head(id: string): Head | undefined {
    return this.#heads.get(id);
  }
}

/** Every device of the plan, while services are laid out. */
export class Sites {
  readonly all: ReadonlyMap<string, Site>;

  constructor(
    readonly topology: Topology,
    readonly owner: Owner,
    held: ReadonlyMap<string, Forwarding>,
  ) {
    this.all = new Map(Array.from(held, ([name, one]) => [name, new Site(name, one, topology)]));
  }

  at(device: string): Site {
    const site = this.all.get(device);
    if (!site) throw new Error(`${device} has not been read`);
    return site;
  }
}
