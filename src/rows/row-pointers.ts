import type { MibTable } from '../mib/oid/mib-objects.js';
import { oidMapOf, type OidMap, type PointedRow } from '../mib/oid/oid-map.js';
import { parseOid } from '../mib/oid/oid.js';
import type {
  Change,
  Config,
  DataNode,
  IndexDefinition,
  Rule,
  Transaction,
} from '../plugin/api.js';
import { schemaPath } from '../yang/lookup.js';
import type { LeafSchema, ListSchema, Schema } from '../yang/schema.js';
import { leavesOfType, nameOf, type Holder } from './mib-nodes.js';

const ZERO_DOT_ZERO = '0.0';
const REFUSAL = { tag: 'data-missing', appTag: 'instance-required' } as const;

interface Pointer {
  readonly leaf: LeafSchema;
  readonly name: string;
  readonly holder: string;
  /** The rows by what they point at. A scalar needs none. */
  readonly index: IndexDefinition | undefined;
}

const targetKey = (list: ListSchema, keys: readonly string[]): string =>
  JSON.stringify([list.module.name, list.name, keys]);

function describe({ list }: MibTable, keys: readonly string[]): string {
  return list.name + list.keys.map((key, at) => `[${key.name}='${keys[at] ?? ''}']`).join('');
}

/** A RowPointer into a table of the configuration must name one of its rows (RFC 2579). */
export class RowPointers {
  private readonly pointers: readonly Pointer[];
  private oidMap: OidMap | undefined;

  constructor(
    private readonly schema: Schema,
    private readonly holders: readonly Holder[],
  ) {
    this.pointers = holders.flatMap((holder) =>
      leavesOfType(holder, 'RowPointer')
        .filter((leaf) => !leaf.extensions.some(({ name }) => name === 'may-dangle'))
        .map((leaf) => this.pointerOf(leaf, holder)),
    );
  }

  get indexes(): IndexDefinition[] {
    return this.pointers.flatMap(({ index }) => index ?? []);
  }

  get rules(): Rule[] {
    if (this.pointers.length === 0) return [];
    const lists = this.holders.filter((holder) => holder.kind === 'list');
    return [
      ...this.pointers.map((pointer): Rule => ({
        on: pointer.holder,
        check: (change, transaction) => this.checkTarget(pointer, change, transaction),
      })),
      ...lists.map((list): Rule => ({
        on: schemaPath(list),
        check: ({ before, after }, transaction) =>
          before && !after && this.checkUnused(list, before, transaction),
      })),
    ];
  }

  private pointerOf(leaf: LeafSchema, holder: Holder): Pointer {
    const [name, path] = [nameOf(leaf), schemaPath(holder)];
    const index = { list: path, key: (row: DataNode) => [this.keyOfTarget(row.text(name))] };
    return { leaf, name, holder: path, index: holder.kind === 'list' ? index : undefined };
  }

  /** The rows of a read-only table are state, which configuration cannot depend on. */
  private targetOf(value: string | undefined): PointedRow | undefined {
    const oid = value === undefined || value === ZERO_DOT_ZERO ? undefined : parseOid(value);
    const target = oid && (this.oidMap ??= oidMapOf(this.schema)).rowAt(oid);
    return target?.table.list.config ? target : undefined;
  }

  private keyOfTarget(value: string | undefined): string | undefined {
    const target = this.targetOf(value);
    return target?.keys && targetKey(target.table.list, target.keys);
  }

  private checkTarget(
    { leaf, name }: Pointer,
    { before, after: row }: Change,
    { after, veto }: Transaction,
  ): void {
    const value = row?.text(name);
    const target = value === before?.text(name) ? undefined : this.targetOf(value);
    if (!target) return;
    const { table, keys } = target;
    if (keys && after.list(schemaPath(table.list)).get(...keys)) return;
    const message = keys
      ? `${leaf.name} points at ${describe(table, keys)}, which does not exist; create that row, or set the pointer to 0.0`
      : `${leaf.name} points into ${table.list.name} but at no row; give the OID of a column followed by the row's index`;
    veto(message, { at: row, leaf: name, ...REFUSAL });
  }

  private checkUnused(list: ListSchema, row: DataNode, { before, after, veto }: Transaction): void {
    let key: string | undefined;
    for (const pointer of this.pointers) {
      if (pointer.index && after.index(pointer.index).size === 0) continue;
      key ??= targetKey(
        list,
        list.keys.map((leaf) => row.text(nameOf(leaf)) ?? ''),
      );
      for (const user of this.usersOf(pointer, key, after)) {
        // A pointer that is new in this change has been refused by checkTarget.
        const was = pointer.index
          ? before.list(pointer.holder).get(...user.keys)
          : before.container(pointer.holder);
        if (was?.text(pointer.name) !== user.text(pointer.name)) continue;
        const message = `${row.path} cannot be deleted: ${pointer.leaf.name} of ${user.path} points at it; change or delete that too`;
        return veto(message, { at: user, leaf: pointer.name, mentions: [row], ...REFUSAL });
      }
    }
  }

  private usersOf(
    { index, holder, name }: Pointer,
    key: string,
    config: Config,
  ): Iterable<DataNode> {
    if (index) return config.index(index).find(key);
    const scalars = config.container(holder);
    return scalars && this.keyOfTarget(scalars.text(name)) === key ? [scalars] : [];
  }
}
