import type {
  Change,
  Config,
  DataNode,
  IndexDefinition,
  PointedRow,
  Rule,
  Transaction,
  SchemaNode,
} from '../../device/plugin/api.js';
import { nameOf } from './mib-nodes.js';

/** A way in which the rows or scalars of `holder` name a row of some table. */
export interface Reference {
  readonly holder: SchemaNode;
  /** Where an error points. */
  readonly leaf: SchemaNode;
  /** What to do about a missing row, besides creating it. */
  readonly remedy: string;
  targetOf(row: DataNode): PointedRow | undefined;
}

interface Indexed extends Reference {
  readonly path: string;
  /** The rows by what they name. Scalars need none. */
  readonly index: IndexDefinition | undefined;
}

const REFUSAL = { tag: 'data-missing', appTag: 'instance-required' } as const;

const describe = (
  { name, keys }: SchemaNode,
  { readableKeys }: Pick<DataNode, 'readableKeys'>,
): string => name + keys.map((key, at) => `[${key.name}='${readableKeys[at] ?? ''}']`).join('');

function keyOf(target: Omit<PointedRow, 'readableKeys'> | undefined): string | undefined {
  return target && JSON.stringify([target.list.module, target.list.name, target.keys]);
}

function indexed(reference: Reference): Indexed {
  const path = reference.holder.path;
  const key = (row: DataNode) => {
    const target = reference.targetOf(row);
    return target && [keyOf(target)];
  };
  const index = { list: path, key };
  return { ...reference, path, index: reference.holder.kind === 'list' ? index : undefined };
}

function checkTarget(
  reference: Indexed,
  { before, after: row }: Change,
  { after, veto }: Transaction,
): void {
  const target = row && reference.targetOf(row);
  if (!target || (before && keyOf(reference.targetOf(before)) === keyOf(target))) return;
  const [{ list, keys }, { leaf, remedy }] = [target, reference];
  if (keys && after.list(list.path).get(...keys)) return;
  const message = keys
    ? `${leaf.name} refers to ${describe(list, target)}, which does not exist; create that row, or ${remedy}`
    : `${leaf.name} points into ${list.name} but at no row; give the OID of a column followed by the row's index`;
  veto(message, { at: row, leaf: nameOf(leaf), ...REFUSAL });
}

function usersOf(reference: Indexed, key: string | undefined, config: Config): Iterable<DataNode> {
  if (reference.index) return config.index(reference.index).find(key ?? '');
  const scalars = config.container(reference.path);
  return scalars && keyOf(reference.targetOf(scalars)) === key ? [scalars] : [];
}

function checkUnused(
  references: readonly Indexed[],
  list: SchemaNode,
  row: DataNode,
  transaction: Transaction,
): void {
  const { before, after, veto } = transaction;
  for (const reference of references) {
    const { index, path, leaf } = reference;
    if (index && after.index(index).size === 0) continue;
    const key = keyOf({ list, keys: list.keys.map((own) => row.text(nameOf(own)) ?? '') });
    for (const user of usersOf(reference, key, after)) {
      // A reference that is new in this change has been refused by checkTarget.
      const was = index ? before.list(path).get(...user.keys) : before.container(path);
      if (!was || keyOf(reference.targetOf(was)) !== key) continue;
      const message = `${describe(list, row)} cannot be deleted: ${leaf.name} of ${describe(reference.holder, user)} refers to it; change or delete that too`;
      veto(message, { at: user, leaf: nameOf(leaf), mentions: [row], ...REFUSAL });
      return;
    }
  }
}

/** The row that a reference names must exist, and cannot be deleted while it is named. */
export function referenceRules(
  given: readonly Reference[],
  holders: readonly SchemaNode[],
): { rules: Rule[]; indexes: IndexDefinition[] } {
  const references = given.map(indexed);
  const exists = references.map((reference): Rule => ({
    on: reference.path,
    check: (change, transaction) => checkTarget(reference, change, transaction),
  }));
  const unused = holders
    .filter((holder) => holder.kind === 'list')
    .map((list): Rule => ({
      on: list.path,
      check: ({ before, after }, transaction) =>
        before && !after && checkUnused(references, list, before, transaction),
    }));
  return { rules: [...exists, ...unused], indexes: references.flatMap(({ index }) => index ?? []) };
}
