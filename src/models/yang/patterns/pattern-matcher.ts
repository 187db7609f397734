import { memo } from '../../../base/index.js';
import { automatonOf, type CharacterTest, type Step } from './automaton.js';

/** The steps that the text so far can have led to. */
interface State {
  readonly steps: readonly Step[];
  readonly accepts: boolean;
  /** By code point, as far as they have been met. */
  readonly following: Map<number, State>;
}

/** Bounds the memory of one matcher to about a megabyte. */
const MOST_REMEMBERED = 20_000;
/** Asking xspattern about a character takes about as long as this many steps. */
const TEST_WORK = 10;

/**
 * Matches whole values against an XSD pattern, at one look-up a character once it is warm.
 * xspattern's own matcher takes milliseconds for a domain name or an OID, so here it judges single
 * characters, and the states that result are remembered.
 */
export class PatternMatcher {
  readonly #automaton: { start: Step; end: Step };
  readonly #states = new Map<string, State>();
  #start: State;
  #remembered = 0;
  #work = 0;

  /** `pattern` must be valid, and of a size that was checked. */
  constructor(pattern: string) {
    this.#automaton = automatonOf(pattern);
    this.#start = this.#stateOf([this.#automaton.start]);
  }

  /** The steps that the last match had to work out. */
  get work(): number {
    return this.#work;
  }

  /** Undefined if the answer takes more than `maxWork` steps. */
  matches(value: string, maxWork: number): boolean | undefined {
    this.#work = 0;
    let state = this.#start;
    for (let index = 0; index < value.length; index++) {
      const code = value.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      const known = state.following.get(code);
      if (!known && state.steps.length === 0) return false;
      state = known ?? this.#follow(state, code);
      if (this.#work > maxWork) return undefined;
    }
    return state.accepts;
  }

  #follow(state: State, code: number): State {
    if (this.#remembered > MOST_REMEMBERED) this.#forget();
    const character = String.fromCodePoint(code);
    const verdicts = new Map<CharacterTest, boolean>();
    const passed = state.steps.filter(
      ({ test }) => test && memo(verdicts, test, () => test(character)),
    );
    const next = this.#stateOf(passed.flatMap((step) => step.next));
    state.following.set(code, next);
    this.#work += state.steps.length + verdicts.size * TEST_WORK;
    this.#remembered++;
    return next;
  }

  #stateOf(entered: readonly Step[]): State {
    const reached = new Set(entered);
    for (const { test, next } of reached) if (!test) for (const step of next) reached.add(step);
    this.#work += reached.size;
    const steps = [...reached].filter(({ test }) => test).sort((a, b) => a.id - b.id);
    const accepts = reached.has(this.#automaton.end);
    return memo(this.#states, `${String(accepts)} ${steps.map(({ id }) => id).join()}`, () => {
      this.#remembered += steps.length;
      return { steps, accepts, following: new Map() };
    });
  }

  #forget(): void {
    this.#states.clear();
    this.#remembered = 0;
    this.#start = { ...this.#start, following: new Map() };
  }
}
