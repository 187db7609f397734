import { InputError } from '../../../base/index.js';
import type { ModuleSource } from '../module-source.js';
import type { Problems } from '../problems.js';
import { isDate } from '../syntax/arguments.js';
import { isProse } from '../syntax/grammar.js';
import { parseStatements } from '../syntax/parse-statements.js';
import { all, argumentOf, type Statement } from '../syntax/statement.js';

const NODE_DEFINITIONS = [
  ...['container', 'list', 'leaf', 'leaf-list', 'choice', 'anydata', 'anyxml', 'uses'],
  ...['augment', 'rpc', 'notification', 'include'],
];

/** A parsed module or submodule. */
export interface ModuleFile {
  readonly source: ModuleSource;
  readonly statement: Statement;
  readonly name: string;
  /** Newest first. */
  readonly revisions: readonly string[];
}

export function parseModuleFile(source: ModuleSource, problems: Problems): ModuleFile | undefined {
  try {
    const statements = parseStatements(source.text, source.file, problems.limits, isProse);
    const statement = onlyModule(statements, source, problems);
    const revisions = all(statement.children, 'revision')
      .map(({ argument }) => argument)
      .filter(isDate);
    return { source, statement, name: statement.argument, revisions: revisions.sort().reverse() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const diagnostic of error.diagnostics)
      problems.error(diagnostic, diagnostic.message, 'module');
    return undefined;
  }
}

export function isNewer(file: ModuleFile, other: ModuleFile): boolean {
  return (file.revisions[0] ?? '') > (other.revisions[0] ?? '');
}

/** True for a module of types, identities and the like. */
export function definesNoNodes({ statement }: ModuleFile): boolean {
  return !statement.children.some(({ keyword }) => NODE_DEFINITIONS.includes(keyword));
}

function onlyModule(
  [module, extra]: Statement[],
  { file }: ModuleSource,
  problems: Problems,
): Statement {
  if (module?.keyword !== 'module' && module?.keyword !== 'submodule') {
    const message = `expected a YANG module or submodule, found ${module?.keyword ?? 'nothing'}`;
    throw new InputError({ file, line: module?.line ?? 1, message });
  }
  if (extra) {
    const message = `${extra.keyword} comes after the end of the ${module.keyword}; look for a } too many, and keep one module in a file`;
    problems.error(extra, message, 'node');
  }
  if (
    problems.isLenient &&
    module.keyword === 'module' &&
    !argumentOf(module.children, 'namespace')
  ) {
    const message = `module ${module.argument} needs a namespace`;
    throw new InputError({ file, line: module.line, message });
  }
  return module;
}
