import type { Loss, Problems } from './problems.js';
import type { Statement } from './syntax/statement.js';

/** Works out each definition of one kind once, on demand, and reports those that need themselves. */
export class Resolver<Value> {
  readonly #values = new Map<Statement, Value | undefined>();
  readonly #pending: Statement[] = [];

  constructor(
    private readonly problems: Problems,
    private readonly compute: (definition: Statement) => Value | undefined,
  ) {}

  /** Undefined for a definition that has an error. */
  resolve(definition: Statement): Value | undefined {
    if (this.#values.has(definition)) return this.#values.get(definition);
    if (!enter(this.#pending, definition, this.problems)) return undefined;
    const value = this.compute(definition);
    this.#pending.pop();
    this.#values.set(definition, value);
    return value;
  }
}

/** Adds `definition` to a chain of definitions that need each other, unless that closes a circle. */
export function enter(
  chain: Statement[],
  definition: Statement,
  problems: Problems,
  loss?: Loss,
): boolean {
  const { keyword, argument } = definition;
  const start = chain.indexOf(definition);
  if (start >= 0) {
    const circle = [...chain.slice(start), definition].map((link) => link.argument).join(' -> ');
    problems.error(definition, `${keyword} ${argument} depends on itself: ${circle}`, loss);
    return false;
  }
  problems.checkNesting(definition, chain.push(definition), `${keyword} references`);
  return true;
}
