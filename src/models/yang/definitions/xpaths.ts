import { memo, quoted } from '../../../base/index.js';
import type { FileScope } from '../modules/linked-module.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import type { Module, XPath } from '../schema.js';
import { positionOf, type Statement } from '../syntax/statement.js';
import type { Expression } from '../xpath/expression.js';
import { parseXPath, prefixesIn, XPathError } from '../xpath/parse-xpath.js';

/** Compiles the arguments of `must`, `when` and `path`. */
export class XPaths {
  readonly #expressions = new Map<Statement, Expression | null>();
  readonly #byText = new Map<string, Expression>();
  readonly #prefixes = new Map<FileScope, ReadonlyMap<string, Module>>();

  constructor(
    private readonly modules: ModuleSet,
    private readonly problems: Problems,
  ) {}

  /** Null after an error. */
  parse(statement: Statement): Expression | null {
    return memo(this.#expressions, statement, () => {
      try {
        const expression = memo(this.#byText, statement.argument, parseXPath);
        const known = [...prefixesIn(expression)].map((prefix) =>
          this.modules.moduleAt(statement, prefix),
        );
        return known.includes(undefined) ? null : expression;
      } catch (error) {
        if (!(error instanceof XPathError)) throw error;
        const { keyword, argument } = statement;
        this.problems.error(statement, `${keyword} ${quoted(argument)}: ${error.message}`);
        return null;
      }
    });
  }

  compile(statement: Statement, nodeModule: Module): XPath | undefined {
    const expression = this.parse(statement);
    if (expression === null) return undefined;
    const scope = this.modules.scopeOf(statement);
    return {
      text: statement.argument,
      expression,
      prefixes: this.prefixesOf(scope),
      nodeModule,
      sourceModule: this.modules.served(scope.owner).module,
      position: positionOf(statement),
    };
  }

  prefixesOf(scope: FileScope): ReadonlyMap<string, Module> {
    return memo(
      this.#prefixes,
      scope,
      ({ prefixes }) =>
        new Map(
          [...prefixes].map(([prefix, linked]) => [prefix, this.modules.served(linked).module]),
        ),
    );
  }
}
