import { compile } from 'xspattern';
import { messageOf } from '../../../base/index.js';
import { repeatOf, type Token, tokensOf } from './tokens.js';

/** How many steps the pattern has once its counted repeats are written out, and how deep it nests. */
export function measurePattern(pattern: string): { size: number; depth: number } {
  const outer: number[] = [];
  let [size, last, depth, brackets] = [0, 0, 0, 0];
  for (const token of tokensOf(pattern)) {
    const repeat = repeatOf(token);
    if (repeat) {
      const [min, max] = repeat;
      size += last * (Math.max(1, max === Infinity ? min : max) - 1);
    } else if (token.inClass) {
      brackets = token.text === ']' ? 0 : brackets + Number(token.text === '[');
    } else if (token.text === '(') {
      outer.push(size);
      size = 1;
    } else {
      last = token.text === ')' ? size : 1;
      size += token.text === ')' ? (outer.pop() ?? 0) : 1;
    }
    depth = Math.max(depth, outer.length + brackets);
  }
  return { size, depth };
}

/** Why xspattern does not take the pattern, if it does not. */
export function patternFault(pattern: string): string | undefined {
  try {
    compile(tokensOf(pattern).map(withoutCount).join(''));
    return undefined;
  } catch (error) {
    return messageOf(error).replace(/^Error parsing pattern ".*?"(?: at offset \d+)?: /s, '');
  }
}

/** As valid as the token itself, but nothing to write out. */
function withoutCount(token: Token): string {
  const repeat = repeatOf(token);
  if (!repeat) return token.text;
  return repeat[0] <= repeat[1] ? '?' : '{1,0}';
}
