// The servers take short turns at each step, so that a machine whose speed drifts slows all alike.
import { connect } from '../../dist/index.js';
import { expectUnused } from './checks.js';
import { residentMemory } from './resident-memory.js';
import { Sampler } from './sample.js';
import { write } from './steps.js';

const FIRST_REPLY_MS = 60_000;

/** One server's way through one data set. It leaves at its first failure. */
class Entrant {
  failure;
  #hasLeft = false;
  #running;
  #client;
  #at;
  #sampler;

  constructor(server, data, options, results) {
    Object.assign(this, { server, data, options, results });
  }

  get isSampling() {
    return !this.#hasLeft && this.#sampler !== undefined;
  }

  enter() {
    return this.#attempt(async () => {
      const { server, data } = this;
      this.#running = await server.start(data);
      await this.#logIn();
      const filter = data.filterAll;
      expectUnused(await this.#client.getConfig({ filter, timeoutMs: FIRST_REPLY_MS }), data);
    });
  }

  begin(step, size) {
    if (!this.server.steps[step] || this.#hasLeft) return;
    this.#at = { step, size };
    const prepared = this.#prepareStep();
    if (prepared) this.#sampler = new Sampler(prepared, this.options);
    else this.#record('not offered');
  }

  takeTurn() {
    return this.#attempt(async () => {
      await this.#resume();
      await this.#sampler.takeTurn();
      if (!this.#sampler.isDone) return;
      this.#record(this.#sampler.median);
      this.#sampler = undefined;
      // Read at once, since a server gives memory back while it waits for the others.
      const { pid } = this.#running;
      if (pid) this.memory = Math.max(this.memory ?? 0, residentMemory(pid));
    });
  }

  clear(size) {
    return this.#attempt(async () => {
      this.#at = { step: 'memory', size };
      if (this.memory) this.#record(this.memory);
      this.memory = undefined;
      this.#at = { step: 'clear', size };
      await this.#resume();
      await write(this.#client, this.data.clear);
    });
  }

  async leave() {
    if (this.#hasLeft) return;
    this.#hasLeft = true;
    this.#client?.destroy();
    await this.#running?.stop();
  }

  async #logIn() {
    const timeoutMs = this.server.isOurs ? 0 : this.options.patienceMs;
    this.#client = await connect({ ...this.#running.login, timeoutMs });
  }

  /** A peer may end a session as idle while a slow server has its turn. */
  async #resume() {
    if (this.server.isOurs || this.#client.isOpen) return;
    await this.#logIn();
    if (this.#sampler) this.#sampler.step = this.#prepareStep();
  }

  #prepareStep() {
    const { step, size } = this.#at;
    return this.server.steps[step]({ client: this.#client, data: this.data, size });
  }

  #record(figure) {
    this.results.set({ server: this.server.name, data: this.data, ...this.#at }, figure);
  }

  async #attempt(action) {
    if (this.#hasLeft) return;
    try {
      await action();
    } catch (error) {
      const isSlow = error.reason === 'timeout' && this.#at;
      if (isSlow) this.#record(`over ${this.options.patienceMs / 1000} s`);
      else this.failure = `${this.server.name}: ${error.message}`;
      await this.leave();
    }
  }
}

async function measureStep(entrants, step, size) {
  for (const entrant of entrants) entrant.begin(step, size);
  while (entrants.some(({ isSampling }) => isSampling)) {
    for (const entrant of entrants) if (entrant.isSampling) await entrant.takeTurn();
  }
}

/** Takes the servers through their steps at each size. Throws afterwards if any has failed. */
export async function measureServers(servers, data, options, results) {
  const entrants = servers.map((server) => new Entrant(server, data, options, results));
  const steps = new Set(servers.flatMap((server) => Object.keys(server.steps)));
  try {
    for (const entrant of entrants) await entrant.enter();
    for (const size of options.sizes) {
      for (const step of steps) await measureStep(entrants, step, size);
      for (const entrant of entrants) await entrant.clear(size);
    }
  } finally {
    for (const entrant of entrants) await entrant.leave();
  }
  const failures = entrants.flatMap(({ failure }) => failure ?? []);
  if (failures.length > 0) throw new Error(failures.join('\n'));
}
