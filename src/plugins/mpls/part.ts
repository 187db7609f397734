import type {
  Config,
  DataNode,
  IndexDefinition,
  PluginDefinition,
  Rule,
  Transaction,
  VetoDetails,
} from '../../device/plugin/api.js';
import type { Table } from './tables.js';

/** Some of the plug-in's declarations. */
export type Part = Pick<PluginDefinition, 'indexes' | 'rules' | 'derive' | 'tables'>;

export function joined(...parts: readonly Part[]): Required<Part> {
  return {
    indexes: parts.flatMap(({ indexes = [] }) => indexes),
    rules: parts.flatMap(({ rules = [] }) => rules),
    derive: Object.fromEntries(parts.flatMap(({ derive = {} }) => Object.entries(derive))),
    tables: Object.fromEntries(parts.flatMap(({ tables = {} }) => Object.entries(tables))),
  };
}

/** Why a row is refused. */
export interface Fault extends Omit<VetoDetails, 'tag'> {
  readonly message: string;
}

export function refuse({ veto }: Transaction, row: DataNode, fault: Fault | undefined): void {
  if (!fault) return;
  const { message, ...details } = fault;
  veto(message, {
    at: row,
    tag: details.mentions ? 'operation-failed' : 'invalid-value',
    ...details,
  });
}

/** A rule for each row that is created or edited. */
export function eachRow(
  table: Table,
  faultOf: (row: DataNode, config: Config) => Fault | undefined,
): Rule {
  return {
    on: table.path,
    check({ after: row }, transaction) {
      if (row) refuse(transaction, row, faultOf(row, transaction.after));
    },
  };
}

/** An index of the rows that are in service. */
export function inServiceBy(table: Table, key: IndexDefinition['key']): IndexDefinition {
  return { list: table.path, key: (row) => (table.inService(row) ? key(row) : undefined) };
}

export function firstOf<Item>([first]: Iterable<Item>): Item | undefined {
  return first;
}

export function isSameKey(
  a: readonly unknown[] | undefined,
  b: readonly unknown[] | undefined,
): boolean {
  return a?.length === b?.length && (a ?? []).every((part, at) => part === b?.[at]);
}
