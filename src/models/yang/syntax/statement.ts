import { NONE, type Mutable } from '../../../base/index.js';
import type { Position } from '../schema.js';

/** A statement as written (RFC 7950 6.3), before any keyword has a meaning. */
export interface Statement extends Position {
  readonly keyword: string;
  /** Empty when there is none. */
  readonly argument: string;
  readonly hasArgument: boolean;
  /** What YANG 1.1 forbids in the way the argument is quoted, though YANG 1.0 allows it. */
  readonly looseQuoting: string | undefined;
  readonly children: readonly Statement[];
  readonly parent: Statement | undefined;
}

/** The usual statement. A release has half a million, so what is the same for most is not stored. */
export class PlainStatement implements Statement {
  children: readonly Statement[] = NONE;

  constructor(
    readonly keyword: string,
    readonly argument: string,
    readonly parent: Statement,
    readonly line: number,
  ) {}

  get file(): string {
    return topOf(this).file;
  }

  get hasArgument(): boolean {
    return this.argument !== '';
  }

  get looseQuoting(): undefined {
    return undefined;
  }
}

export function changed(statement: Statement, changes: Partial<Statement>): Mutable<Statement> {
  const { keyword, argument, hasArgument, looseQuoting, children, parent, file, line } = statement;
  return { keyword, argument, hasArgument, looseQuoting, children, parent, file, line, ...changes };
}

export function first(statements: readonly Statement[], keyword: string): Statement | undefined {
  for (const statement of statements) if (statement.keyword === keyword) return statement;
  return undefined;
}

export function all(statements: readonly Statement[], keyword: string): readonly Statement[] {
  if (!first(statements, keyword)) return NONE;
  return statements.filter((statement) => statement.keyword === keyword);
}

export function argumentOf(statements: readonly Statement[], keyword: string): string | undefined {
  return first(statements, keyword)?.argument;
}

/** The `module` or `submodule` statement that `statement` is in. */
export function topOf(statement: Statement): Statement {
  let top = statement;
  while (top.parent) top = top.parent;
  return top;
}

export function isExtensionUse(statement: Statement): boolean {
  return statement.keyword.includes(':');
}

/** The place alone, so that the compiled schema does not keep the statements alive. */
export function positionOf({ file, line }: Position): Position {
  return { file, line };
}

/** Splits `prefix:name`. The prefix is empty when there is none. */
export function splitName(text: string): [prefix: string, name: string] {
  const colon = text.indexOf(':');
  return colon < 0 ? ['', text] : [text.slice(0, colon), text.slice(colon + 1)];
}

export function wordsOf(text: string): string[] {
  return text.split(/[ \t\r\n]+/).filter((word) => word !== '');
}
