import { InputError } from '../../../base/text/input-error.js';
import type { ModuleSource } from '../module-source.js';
import type { Problems } from '../problems.js';
import { parseStatements } from '../syntax/parse-statements.js';
import { all, type Statement } from '../syntax/statement.js';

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
    const statement = onlyModule(
      parseStatements(source.text, source.file, problems.limits),
      source,
    );
    const revisions = all(statement.children, 'revision').map(({ argument }) => argument);
    return { source, statement, name: statement.argument, revisions: revisions.sort().reverse() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const diagnostic of error.diagnostics) problems.error(diagnostic, diagnostic.message);
    return undefined;
  }
}

export function isNewer(file: ModuleFile, other: ModuleFile): boolean {
  return (file.revisions[0] ?? '') > (other.revisions[0] ?? '');
}

function onlyModule([module, extra]: Statement[], { file }: ModuleSource): Statement {
  if (module?.keyword !== 'module' && module?.keyword !== 'submodule') {
    const message = `expected a YANG module or submodule, found ${module?.keyword ?? 'nothing'}`;
    throw new InputError({ file, line: module?.line ?? 1, message });
  }
  if (extra) {
    const message = `${extra.keyword} comes after the end of the ${module.keyword}; look for a } too many, and keep one module in a file`;
    throw new InputError({ file, line: extra.line, message });
  }
  return module;
}
