import { memo, NONE } from '../../../base/index.js';
import type { FileScope } from '../modules/linked-module.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import type { Extension } from '../schema.js';
import { argumentOf, isExtensionUse, splitName, type Statement } from '../syntax/statement.js';
import type { Names } from './names.js';

export class Extensions {
  readonly #uses = new Map<Statement, Extension>();
  readonly #definitions = new Map<FileScope, Map<string, Statement | null>>();

  constructor(
    private readonly modules: ModuleSet,
    private readonly names: Names,
    private readonly problems: Problems,
  ) {}

  /** The uses of extensions among `statements`. */
  among(statements: readonly Statement[]): readonly Extension[] {
    if (!statements.some(isExtensionUse)) return NONE;
    return statements.filter(isExtensionUse).map((statement) => this.compile(statement));
  }

  compile(use: Statement): Extension {
    return memo(this.#uses, use, () => {
      const definition = this.#definitionOf(use);
      const wanted = definition && argumentOf(definition.children, 'argument');
      if (wanted !== undefined && !use.hasArgument) {
        this.problems.error(use, `${use.keyword} needs its argument (${wanted})`, 'nothing');
      } else if (definition && wanted === undefined && use.hasArgument) {
        this.problems.warning(use, `${use.keyword} takes no argument`);
      }
      return {
        module: this.modules.scopeOf(definition ?? use).owner.module.name,
        name: definition?.argument ?? splitName(use.keyword)[1],
        argument: use.hasArgument ? use.argument : undefined,
        children: this.among(use.children),
      };
    });
  }

  // A MIB's translation uses the same few extensions on every node.
  #definitionOf(use: Statement): Statement | undefined {
    const inFile = memo(
      this.#definitions,
      this.modules.scopeOf(use),
      () => new Map<string, Statement | null>(),
    );
    return (
      memo(inFile, use.keyword, () => this.names.find('extension', use, use.keyword) ?? null) ??
      undefined
    );
  }
}
