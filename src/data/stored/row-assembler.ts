import type { Paced } from '../../base/index.js';
import { BranchBuilder } from '../structure/branch-builder.js';
import { concealInactive, revealInactive } from '../structure/inactive.js';
import { Pace } from '../structure/pace.js';
import type { Entry } from '../structure/sorted-collection.js';
import type { Branch } from '../tree.js';
import {
  attach,
  checked,
  close,
  leave,
  openAncestor,
  type OpenBranch,
  openChild,
  type OpenChild,
  setLeaves,
} from './open-branch.js';
import { damaged, type RowDecoder } from './row-decoder.js';
import { EMPTY_ROW, layoutOf, ROOT_KEY, SELF } from './row-format.js';
import { checkedKey, entryKeyOf, stepOf } from './row-step.js';

function isBelow(rowKey: string, above: string): boolean {
  return rowKey[above.length] === '/' && rowKey.slice(0, above.length) === above;
}

/** Puts rows into a tree, in any order, and deletes them. Throws an `InputError`. */
export class RowAssembler {
  private readonly top: OpenBranch;
  private last: OpenBranch | OpenChild;

  constructor(
    root: Branch,
    private readonly decoder: RowDecoder,
  ) {
    this.top = this.last = {
      rowKey: '',
      builder: new BranchBuilder(revealInactive(root)),
      open: undefined,
    };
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
    const key = checkedKey(step, row, rowKey);
    const place = { schema, key, inactive, rank: row.rank };
    if (typeof entry === 'string') attach(parent.builder, place, entry);
    else if (schema.kind === 'list' && layoutOf(schema).withOwnRows.length === 0) {
      const isPlain = row.inactive.length === 0 && !row.annotations && schema.choices.length === 0;
      attach(
        parent.builder,
        place,
        isPlain ? entry : checked(setLeaves(new BranchBuilder(entry), row), rowKey),
      );
    } else {
      const child = parent.open?.get(name) ?? openChild(parent, name, rowKey, place);
      child.exists = true;
      child.place = place;
      setLeaves(child.builder, row);
      this.last = child;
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

  *finish(): Paced<Branch> {
    return concealInactive(yield* close(this.top, new Pace()));
  }

  private parentOf(rowKey: string): [parent: OpenBranch, step: string] {
    const slash = rowKey.lastIndexOf('/');
    if (!rowKey.startsWith('/')) throw damaged(rowKey, 'its key is not a path');
    while ('parent' in this.last && !isBelow(rowKey, this.last.rowKey)) {
      leave(this.last);
      this.last = this.last.parent;
    }
    const known = this.last.rowKey.length;
    for (const name of known < slash ? rowKey.slice(known + 1, slash).split('/') : []) {
      this.last = this.last.open?.get(name) ?? openAncestor(this.last, name, rowKey);
    }
    return [this.last, rowKey.slice(slash + 1)];
  }
}
