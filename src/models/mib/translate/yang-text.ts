import type { Prose, Status } from '../smi/definitions.js';

export interface Yang {
  readonly keyword: string;
  readonly argument: string | undefined;
  readonly children: readonly Yang[];
}

/** Statements, some of which may be left out or come in lists. */
export type Statements = Yang | undefined | false | readonly Statements[];

function flatten(statements: Statements): Yang[] {
  if (!statements) return [];
  return 'keyword' in statements ? [statements] : statements.flatMap(flatten);
}

export function yang(
  keyword: string,
  argument: string | undefined,
  ...children: Statements[]
): Yang {
  return { keyword, argument, children: flatten(children) };
}

export function optional(keyword: string, argument: string | undefined): Yang | undefined {
  return argument === undefined ? undefined : yang(keyword, argument);
}

export function statusOf(status: Status | undefined): Statements {
  return status !== 'current' && optional('status', status);
}

function unindented(text: string | undefined): string | undefined {
  const lines = text?.split('\n').map((line) => line.trim());
  return lines?.join('\n').trim() || undefined;
}

export function proseOf(prose: Prose | undefined): Statements {
  const clauses = ['organization', 'contact', 'description', 'reference'] as const;
  return clauses.map((clause) => optional(clause, unindented(prose?.[clause])));
}

/** Vendors' names may start with a digit; YANG's may not. */
export function identifier(name: string): string {
  return name.replace(/[^\w.-]/g, '_').replace(/^[^A-Za-z_]/, '_$&');
}

function quote(argument: string, indent: string): string {
  if (/^[A-Za-z_][\w.-]*(?::[\w.-]+)?$/.test(argument)) return argument;
  const legal = argument.replace(/(?!\n)[\p{Cc}\p{Cs}\p{NChar}]/gu, ' ');
  if (legal.includes('\\') && !/['\n]/.test(legal)) return `'${legal}'`;
  return `"${legal.replace(/["\\]/g, '\\$&').replace(/\n(?!\n)/g, `\n${indent} `)}"`;
}

function headOf({ keyword, argument }: Yang, indent: string): string {
  if (argument === undefined) return keyword;
  const inner = `${indent}  `;
  return keyword + (argument.includes('\n') ? `\n${inner}` : ' ') + quote(argument, inner);
}

export function printYang(statement: Yang, indent = ''): string {
  const head = indent + headOf(statement, indent);
  const [only, ...others] = statement.children;
  if (!only) return `${head};\n`;
  if (others.length === 0 && only.children.length === 0 && !only.argument?.includes('\n')) {
    return `${head} { ${headOf(only, '')}; }\n`;
  }
  const body = statement.children.map((child) => printYang(child, `${indent}  `));
  return `${head} {\n${body.join('')}${indent}}\n`;
}
