import { compile } from 'xspattern';
import { memo } from '../../../base/index.js';
import { type Repeat, repeatOf, tokensOf } from './tokens.js';

export type CharacterTest = (character: string) => boolean;

/** A step of a nondeterministic automaton. One with no test leads on without reading. */
export interface Step {
  readonly id: number;
  readonly test: CharacterTest | undefined;
  readonly next: Step[];
}

interface Piece {
  /** A character, escape or class, or else the branches of a group. */
  atom: string | Branch[];
  repeat: Repeat;
}

type Branch = Piece[];

/** Thompson's construction, for a pattern that xspattern has accepted. */
export function automatonOf(pattern: string): { start: Step; end: Step } {
  const tests = new Map<string, CharacterTest>();
  let count = 0;
  const step = (next: Step[], test?: CharacterTest): Step => ({ id: count++, test, next });

  function once(atom: Piece['atom'], next: Step): Step {
    if (typeof atom === 'string') return step([next], memo(tests, atom, testOf));
    return step(atom.map((branch) => branch.reduceRight(repeated, next)));
  }

  function repeated(next: Step, { atom, repeat: [min, max] }: Piece): Step {
    let head = next;
    let copies = min;
    if (max === Infinity) {
      const loop = step([next]);
      const body = once(atom, loop);
      loop.next.push(body);
      head = copies-- > 0 ? body : loop;
    } else {
      for (let optional = min; optional < max; optional++) head = step([once(atom, head), next]);
    }
    for (; copies > 0; copies--) head = once(atom, head);
    return head;
  }

  const end = step([]);
  return { start: once(branchesOf(pattern), end), end };
}

/** What a class or an escape matches is for xspattern to say. */
function testOf(atom: string): CharacterTest {
  return /^[.[\\]/.test(atom) ? compile(atom) : (character) => character === atom;
}

function branchesOf(pattern: string): Branch[] {
  const top: Branch[] = [[]];
  const groups = [top];
  for (const token of tokensOf(pattern)) {
    const branches = groups.at(-1) ?? top;
    const branch = branches.at(-1) ?? [];
    const [last, repeat] = [branch.at(-1), repeatOf(token)];
    if (last && repeat) last.repeat = repeat;
    else if (token.inClass && typeof last?.atom === 'string') last.atom += token.text;
    else if (token.text === '|') branches.push([]);
    else if (token.text === ')') groups.pop();
    else {
      const atom = token.text === '(' ? [[]] : token.text;
      branch.push({ atom, repeat: [1, 1] });
      if (typeof atom !== 'string') groups.push(atom);
    }
  }
  return top;
}
