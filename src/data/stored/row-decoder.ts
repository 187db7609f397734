import { detached, InputError, memo, printable, quoted } from '../../base/index.js';
import {
  canonicalNames,
  parseStoredValue,
  typeOfValue,
  ValueError,
  type BranchSchema,
  type DataSchema,
  type LeafListSchema,
  type LeafSchema,
  type Schema,
} from '../../models/yang/index.js';
import { AnyText } from '../structure/any-content.js';
import { fitted } from '../structure/branch-builder.js';
import type { Branch, Slot } from '../tree.js';
import { type PlainRow, plainRowOf } from './plain-row.js';
import { EMPTY_ROW, hasOwnRow, INACTIVE, layoutOf, RANK, SELF } from './row-format.js';
import { ANNOTATIONS, decodeAnnotations } from './stored-annotations.js';

export interface DecodedRow {
  /** A leaf-list entry's value is the only slot. */
  readonly slots: (Slot | undefined)[];
  readonly inactive: readonly unknown[];
  readonly rank: number | undefined;
  readonly annotations?: Branch['annotations'];
}

/** Told of a value that is kept although it fails a check which is newer than the store. */
export type OldValueListener = (rowKey: string, reason: string) => void;

const NONE: readonly never[] = [];

/** A stored row that the models have no place for. */
export class Misfit extends InputError {
  constructor(
    key: string,
    readonly reason: string,
  ) {
    const remedy =
      'start with the models that it was stored under, and change or delete it first, or drop it with --prune';
    super(`the stored node ${printable(key)} does not fit the models: ${reason}; ${remedy}`);
  }
}

export const misfit = (key: string, why: string): Misfit => new Misfit(key, why);

export function damaged(key: string, why: string): InputError {
  return new InputError(`the stored row ${printable(key)} is damaged: ${why}; restore a backup`);
}

function parseRow(key: string, text: string): Readonly<Record<string, unknown>> {
  try {
    if (text.startsWith('{')) return JSON.parse(text) as Record<string, unknown>;
  } catch {
    // Reported below, in the store's terms.
  }
  throw damaged(key, 'it is not a JSON object');
}

/** What a decoder keeps for one kind of row. */
interface Memory {
  readonly plain: PlainRow;
  /** The last value of each leaf, so that a column of equal values holds one string. */
  readonly last: (string | undefined)[];
}

const newMemory = (schema: BranchSchema): Memory => ({ plain: plainRowOf(schema), last: [] });

/** Reads the values of rows. Throws an `InputError`. */
export class RowDecoder {
  private readonly memories = new Map<BranchSchema, Memory>();

  constructor(
    private readonly schema: Schema,
    private readonly recheck: boolean,
    private readonly onOldValue?: OldValueListener,
  ) {}

  decode(key: string, text: string, schema: BranchSchema | LeafListSchema): DecodedRow {
    const plain = schema.kind === 'leaf-list' ? undefined : this.plainSlots(key, text, schema);
    if (plain) return { slots: plain, inactive: NONE, rank: undefined };
    const row = parseRow(key, text);
    const { [INACTIVE]: inactive = NONE, [RANK]: rank } = row;
    if (!Array.isArray(inactive) || !(rank === undefined || Number.isSafeInteger(rank))) {
      throw damaged(key, 'its marks cannot be read');
    }
    const slots =
      schema.kind === 'leaf-list'
        ? [this.value(key, schema, row[SELF])]
        : this.slots(key, row, schema);
    const decoded = { slots, inactive, rank: rank as number | undefined };
    if (schema.kind === 'leaf-list' || row[ANNOTATIONS] === undefined) return decoded;
    const annotations = decodeAnnotations(row[ANNOTATIONS], schema);
    if (!annotations) throw damaged(key, 'its annotations cannot be read');
    return { ...decoded, annotations };
  }

  private plainSlots(
    key: string,
    text: string,
    parent: BranchSchema,
  ): (Slot | undefined)[] | undefined {
    if (text === EMPTY_ROW) return [];
    const { plain, last } = memo(this.memories, parent, newMemory);
    const values = plain.pattern.exec(text);
    if (!values) return undefined;
    const { slotOfGroup } = plain;
    let groups = slotOfGroup.length;
    while (groups > 0 && values[groups] === undefined) groups--;
    const slots = new Array<Slot | undefined>(groups && (slotOfGroup[groups - 1] as number) + 1);
    for (let group = 0; group < groups; group++) {
      const stored = values[group + 1];
      if (stored === undefined) continue;
      const slot = slotOfGroup[group] as number;
      if (stored !== last[slot])
        last[slot] = this.value(key, parent.children[slot] as LeafSchema, detached(stored));
      slots[slot] = last[slot];
    }
    return slots;
  }

  private slots(
    key: string,
    row: Readonly<Record<string, unknown>>,
    parent: BranchSchema,
  ): (Slot | undefined)[] {
    const { named } = layoutOf(parent);
    const { last } = memo(this.memories, parent, newMemory);
    const slots: (Slot | undefined)[] = [];
    for (const name in row) {
      const [schema, stored] = [named.get(name), row[name]];
      if (schema === undefined || hasOwnRow(schema)) {
        if (name === INACTIVE || name === RANK || name === ANNOTATIONS) continue;
        throw misfit(key, `they have no configuration leaf ${quoted(name)} there`);
      }
      if (schema.kind === 'leaf') {
        if (stored !== last[schema.slot]) last[schema.slot] = this.value(key, schema, stored);
        slots[schema.slot] = last[schema.slot];
      } else slots[schema.slot] = this.any(key, schema, stored);
    }
    return fitted(slots);
  }

  private any(key: string, { name }: DataSchema, stored: unknown): AnyText {
    if (typeof stored === 'string' && stored.startsWith(`<${name} `)) return new AnyText(stored);
    throw misfit(key, `${name} was not stored as anydata or anyxml`);
  }

  private value(key: string, leaf: LeafSchema | LeafListSchema, stored: unknown): string {
    if (typeof stored !== 'string') throw misfit(key, `it has no value for ${leaf.name}`);
    if (!this.recheck) return stored;
    try {
      // The string "007" in a union with integers would be parsed as 7.
      if (leaf.type.kind === 'union' && typeOfValue(leaf.type, stored, this.schema)) return stored;
      const warn = (reason: string) => this.onOldValue?.(key, `${leaf.name}: ${reason}`);
      return parseStoredValue(leaf.type, stored, canonicalNames(this.schema, leaf.module), warn);
    } catch (thrown) {
      throw thrown instanceof ValueError ? misfit(key, `${leaf.name}: ${thrown.message}`) : thrown;
    }
  }
}
