import { compile } from 'xspattern';
import { quoted } from '../../text/printable.js';
import { messageOf } from '../../work/message-of.js';
import { memo } from '../memo.js';
import type { FileScope } from '../modules/linked-module.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import type { Pattern } from '../schema.js';
import { first, type Statement } from '../syntax/statement.js';
import { ValueError } from '../values/value-error.js';
import { errorTextOf } from './error-text.js';
import { measurePattern, mendPattern, withoutAnchors, withoutCounts } from './pattern-text.js';

type MatchFn = (value: string) => boolean;

/** Checks patterns as they are loaded, and compiles each when its first value comes. */
export class Patterns {
  readonly #matchers = new Map<string, MatchFn | undefined>();
  readonly #posixFiles = new Map<FileScope, boolean>();

  constructor(
    private readonly modules: ModuleSet,
    private readonly problems: Problems,
  ) {}

  compile(statement: Statement): Pattern | undefined {
    const { argument } = statement;
    const isPosix = memo(this.#posixFiles, this.modules.scopeOf(statement), isOpenConfig);
    const text = isPosix && argument.startsWith('^') ? withoutAnchors(argument) : argument;
    const matches = memo(this.#matchers, text, () => this.#matcher(text, statement));
    const inverted = first(statement.children, 'modifier') !== undefined;
    return matches && { text, inverted, matches, ...errorTextOf(statement) };
  }

  #matcher(text: string, statement: Statement): MatchFn | undefined {
    const { maxPatternSize, maxPatternWork } = this.problems.limits;
    const { size, depth } = measurePattern(text);
    this.problems.checkNesting(statement, depth, 'the groups of this pattern');
    if (!(size <= maxPatternSize)) {
      const message = `pattern ${quoted(text)} has more than ${maxPatternSize} steps; use * with a length, or raise the limit maxPatternSize`;
      this.problems.error(statement, message);
      return undefined;
    }
    const fault = faultOf(text);
    if (fault === undefined) return lazyMatcher(text, maxPatternWork / size);
    const mended = mendPattern(text);
    if (faultOf(mended) === undefined) {
      const message = `pattern ${quoted(text)} is not valid XSD; reading it as ${quoted(mended)}`;
      this.problems.warning(statement, message);
      return lazyMatcher(mended, maxPatternWork / size);
    }
    this.problems.error(statement, `pattern ${quoted(text)} is not an XSD expression: ${fault}`);
    return undefined;
  }
}

/** OpenConfig's style guide long asked for POSIX expressions, anchors and all. */
function isOpenConfig({ owner }: FileScope): boolean {
  return owner.body.some(({ keyword }) => /:(?:openconfig-version|regexp-posix)$/.test(keyword));
}

function faultOf(pattern: string): string | undefined {
  try {
    compile(withoutCounts(pattern));
    return undefined;
  } catch (error) {
    return messageOf(error).replace(/^Error parsing pattern ".*" at offset \d+: /s, '');
  }
}

function lazyMatcher(pattern: string, longest: number): MatchFn {
  let matches: MatchFn | undefined;
  return (value) => {
    if (value.length > longest) {
      const message = `${quoted(value)} is too long to match against ${quoted(pattern)}; the limit maxPatternWork allows ${Math.floor(longest)} characters`;
      throw new ValueError(message, { tooBig: true });
    }
    matches ??= compile(pattern);
    return matches(value);
  };
}
