import { memo, quoted } from '../../../base/index.js';
import type { FileScope } from '../modules/linked-module.js';
import type { ModuleSet } from '../modules/module-set.js';
import { measurePattern, patternFault } from '../patterns/check-pattern.js';
import { mendPattern, withoutAnchors } from '../patterns/mend-pattern.js';
import { PatternMatcher } from '../patterns/pattern-matcher.js';
import type { Problems } from '../problems.js';
import type { Pattern } from '../schema.js';
import { first, type Statement } from '../syntax/statement.js';
import { ValueError } from '../values/value-error.js';
import { errorTextOf } from './error-text.js';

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
    // No maker means a value that starts with ^ and ends with $.
    const mayBeAnchored = isPosix || (this.problems.isLenient && argument.endsWith('$'));
    const text = mayBeAnchored && argument.startsWith('^') ? withoutAnchors(argument) : argument;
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
    const fault = patternFault(text);
    if (fault === undefined) return lazyMatcher(text, maxPatternWork);
    const mended = mendPattern(text);
    if (patternFault(mended) === undefined) {
      const message = `pattern ${quoted(text)} is not valid XSD; reading it as ${quoted(mended)}`;
      this.problems.warning(statement, message);
      return lazyMatcher(mended, maxPatternWork);
    }
    this.problems.error(statement, `pattern ${quoted(text)} is not an XSD expression: ${fault}`);
    return undefined;
  }
}

/** OpenConfig's style guide long asked for POSIX expressions, anchors and all. */
function isOpenConfig({ owner }: FileScope): boolean {
  return owner.body.some(({ keyword }) => /:(?:openconfig-version|regexp-posix)$/.test(keyword));
}

function lazyMatcher(pattern: string, maxWork: number): MatchFn {
  let matcher: PatternMatcher | undefined;
  return (value) => {
    const verdict = (matcher ??= new PatternMatcher(pattern)).matches(value, maxWork);
    if (verdict !== undefined) return verdict;
    const message = `matching ${quoted(value)} against ${quoted(pattern)} takes more than ${maxWork} steps; shorten it, or raise the limit maxPatternWork`;
    throw new ValueError(message, { tooBig: true });
  };
}
