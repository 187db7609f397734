import type { Work } from '../../work/work.js';
import type { Schema } from '../../yang/schema.js';
import { BranchBuilder, emptyBranch } from '../structure/branch-builder.js';
import { childOf, orderIn } from '../structure/children.js';
import { casesIn } from '../structure/choices.js';
import { concealInactive, revealInactive } from '../structure/inactive.js';
import { Pace } from '../structure/pace.js';
import type { Entry } from '../structure/sorted-collection.js';
import type { Branch } from '../tree.js';
import { damaged, type DecodedRow, misfit, RowDecoder } from './row-decoder.js';
import { EMPTY_ROW, layoutOf, ROOT_KEY, SELF } from './row-format.js';
import { checkedKey, entryKeyOf, type Step, stepOf } from './row-step.js';

/** A branch that rows are still being put into. */
interface OpenBranch {
  readonly rowKey: string;
  readonly builder: BranchBuilder;
  /** By the last step of their row's key. */
  readonly open: Map<string, OpenChild>;
}

interface Place {
  readonly schema: Step['schema'];
  readonly key: string;
  readonly inactive?: boolean;
  readonly rank?: number;
}

interface OpenChild extends OpenBranch {
  place: Place;
  exists: boolean;
}

function setLeaves(builder: BranchBuilder, { slots, inactive }: DecodedRow): BranchBuilder {
  const { inRow, names } = layoutOf(builder.schema);
  for (const { schema } of inRow) {
    const value = childOf({ schema: builder.schema, slots }, schema, '');
    builder.put(schema, '', value, inactive.includes(names[schema.slot]));
  }
  return builder;
}

function attach(parent: BranchBuilder, { schema, key, inactive, rank }: Place, child: Entry): void {
  if (rank !== undefined && schema.kind !== 'container' && schema.userOrdered) {
    parent.reorder(schema)?.setRank(key, rank);
  }
  parent.put(schema, key, child, inactive);
}

/** Puts rows into a tree, in any order, and deletes them. Throws an `InputError`. */
export class RowAssembler {
  private readonly top: OpenBranch;
  private last: OpenBranch;
  private readonly decoder: RowDecoder;

  constructor(root: Branch, schema: Schema, recheck: boolean) {
    this.top = this.last = {
      rowKey: '',
      builder: new BranchBuilder(revealInactive(root)),
      open: new Map(),
    };
    this.decoder = new RowDecoder(schema, recheck);
  }

  put(rowKey: string, text: string): void {
    if (rowKey === ROOT_KEY) {
      setLeaves(this.top.builder, this.decoder.decode(rowKey, text, this.top.builder.schema));
      return;
    }
    const [parent, name] = this.parentOf(rowKey);
    const step = stepOf(parent.builder.schema, name, rowKey);
    const { schema } = step;
    const row = this.decoder.decode(rowKey, text, schema);
    const inactive = row.inactive.includes(SELF);
    const entry: Entry =
      schema.kind === 'leaf-list' ? (row.slots[0] as string) : { schema, slots: row.slots };
    const key = checkedKey(step, entry, row, rowKey);
    const place = { schema, key, inactive, rank: row.rank };
    if (typeof entry === 'string') attach(parent.builder, place, entry);
    else if (schema.kind === 'list' && layoutOf(schema).withOwnRows.length === 0) {
      const isPlain = row.inactive.length === 0 && schema.choices.length === 0;
      attach(
        parent.builder,
        place,
        isPlain ? entry : checked(setLeaves(new BranchBuilder(entry), row), rowKey),
      );
    } else {
      const child = this.open(parent, name, rowKey);
      [child.exists, child.place] = [true, place];
      setLeaves(child.builder, row);
    }
  }

  /** Deletes a row with all below it, or a whole list. */
  delete(rowKey: string): void {
    if (rowKey === ROOT_KEY) {
      this.put(rowKey, EMPTY_ROW);
      return;
    }
    const [parent, name] = this.parentOf(rowKey);
    const step = stepOf(parent.builder.schema, name, rowKey, true);
    if (step.suffix === '') parent.builder.clear(step.schema);
    else parent.builder.put(step.schema, entryKeyOf(step), undefined);
  }

  *finish(): Work<Branch> {
    return concealInactive(yield* close(this.top, new Pace()));
  }

  private parentOf(rowKey: string): [parent: OpenBranch, step: string] {
    const slash = rowKey.lastIndexOf('/');
    if (!rowKey.startsWith('/')) throw damaged(rowKey, 'its key is not a path');
    if (slash !== this.last.rowKey.length || !rowKey.startsWith(this.last.rowKey)) {
      const steps = rowKey.slice(0, slash).split('/').slice(1);
      this.last = steps.reduce((parent, name) => this.open(parent, name, rowKey), this.top);
    }
    return [this.last, rowKey.slice(slash + 1)];
  }

  private open(parent: OpenBranch, name: string, wholeKey: string): OpenChild {
    const known = parent.open.get(name);
    if (known !== undefined) return known;
    const step = stepOf(parent.builder.schema, name, wholeKey);
    const { schema } = step;
    if (schema.kind === 'leaf-list') throw misfit(wholeKey, `${schema.name} is a leaf-list`);
    const key = entryKeyOf(step);
    const present = childOf(parent.builder, schema, key) as Branch | undefined;
    const builder = new BranchBuilder(present ?? emptyBranch(schema));
    const rowKey = `${parent.rowKey}/${name}`;
    const child = {
      rowKey,
      builder,
      open: new Map(),
      place: { schema, key },
      exists: present !== undefined,
    };
    parent.open.set(name, child);
    return child;
  }
}

function checked(builder: BranchBuilder, rowKey: string): Branch {
  const { schema } = builder;
  const choice = schema.choices.find((each) => casesIn(builder, each).length > 1);
  if (choice !== undefined) throw misfit(rowKey, `it has several cases of choice ${choice.name}`);
  const list = layoutOf(schema).withOwnRows.find(
    (each) => orderIn(builder, each)?.isSound === false,
  );
  if (list !== undefined) throw damaged(rowKey, `two entries of ${list.name} have one rank`);
  return builder.finish();
}

function* close({ rowKey, builder, open }: OpenBranch, pace: Pace): Work<Branch> {
  for (const child of open.values()) {
    if (!child.exists) throw damaged(child.rowKey, 'it is missing, but rows below it are there');
    attach(builder, child.place, yield* close(child, pace));
    if (pace.isDue()) yield;
  }
  return checked(builder, rowKey || ROOT_KEY);
}
