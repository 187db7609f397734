import type { Secrets } from './secrets.js';

export class MemorySecrets implements Secrets {
  readonly #values = new Map<string, string>();

  get(name: string): Promise<string | undefined> {
    return Promise.resolve(this.#values.get(name));
  }

  set(name: string, value: string | undefined): Promise<void> {
    if (value === undefined) this.#values.delete(name);
    else this.#values.set(name, value);
    return Promise.resolve();
  }

  create(name: string, value: string): Promise<string> {
    const stored = this.#values.get(name) ?? value;
    this.#values.set(name, stored);
    return Promise.resolve(stored);
  }

  list(group: string): Promise<string[]> {
    const names = [...this.#values.keys()].filter((name) => name.startsWith(`${group}/`));
    return Promise.resolve(names.map((name) => name.slice(group.length + 1)));
  }
}
