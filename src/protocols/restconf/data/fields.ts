// The `fields` parameter (RFC 8040 4.8.3), such as `name;admin(label;catalogue/number)`.
import { quoted } from '../../../base/index.js';
import { childForMember, unknownMember } from '../../../codec/index.js';
import {
  isVoid,
  MappedList,
  pruned,
  type Branch,
  type List,
  type Path,
  type Slot,
} from '../../../data/index.js';
import type { Selector } from '../../../device/index.js';
import type { BranchSchema, DataSchema, Schema } from '../../../models/yang/index.js';
import { badRequest } from '../http/restconf-error.js';

/** The children that are chosen, each whole or in part. */
type Fields = Map<DataSchema, Fields | 'whole'>;

class FieldsParser {
  private readonly tokens: string[];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly schema: Schema,
  ) {
    this.tokens = text.match(/[;/()]|[^;/()]+/g) ?? [];
  }

  parse(parent: BranchSchema): Fields {
    const fields: Fields = new Map();
    this.list(parent, fields);
    if (this.at < this.tokens.length) this.fail();
    return fields;
  }

  private list(parent: BranchSchema, fields: Fields): void {
    do this.item(parent, fields);
    while (this.takes(';'));
  }

  private item(parent: BranchSchema, fields: Fields): void {
    const name = this.tokens[this.at++] ?? '';
    if (/^[;/()]?$/.test(name)) this.fail();
    const node = childForMember(parent, name, 'json');
    if (!node) throw badRequest(`in fields, ${unknownMember(parent, name, this.schema).message}`);
    const opens = this.takes('(');
    if (!opens && !this.takes('/')) {
      fields.set(node, 'whole');
      return;
    }
    if (!('children' in node)) throw badRequest(`in fields, ${node.name} has no nodes below it`);
    const known = fields.get(node);
    const inner: Fields = known instanceof Map ? known : new Map<DataSchema, Fields>();
    if (!known) fields.set(node, inner);
    if (opens) this.list(node, inner);
    else this.item(node, inner);
    if (opens && !this.takes(')')) this.fail();
  }

  private takes(token: string): boolean {
    const isNext = this.tokens[this.at] === token;
    if (isNext) this.at++;
    return isNext;
  }

  private fail(): never {
    throw badRequest(`fields cannot be ${quoted(this.text)}; write it as a;b/c;d(e;f)`);
  }
}

/** An entry keeps its keys, without which it would mean nothing. Lists are cut as they are read. */
function only(branch: Branch, fields: Fields, keptEmpty: readonly DataSchema[]): Branch {
  const { schema } = branch;
  const slots: (Slot | undefined)[] = branch.slots.slice(
    0,
    schema.kind === 'list' ? schema.keys.length : 0,
  );
  for (const [node, inner] of fields) {
    const slot = branch.slots[node.slot];
    if (slot === undefined || inner === 'whole') slots[node.slot] = slot;
    else if (node.kind === 'list')
      slots[node.slot] = new MappedList(slot as List, (entry) => only(entry, inner, keptEmpty), []);
    else {
      const container = only(slot as Branch, inner, keptEmpty);
      if (!isVoid(container) || keptEmpty.includes(node)) slots[node.slot] = container;
    }
  }
  return pruned(branch, slots);
}

function touches(fields: Fields, node: DataSchema): boolean {
  const steps = [node];
  for (let above = node.parent; 'slot' in above; above = above.parent) steps.unshift(above);
  let level: Fields | 'whole' | undefined = fields;
  for (const step of steps) if (level instanceof Map) level = level.get(step);
  return level !== undefined;
}

/** Narrows `target`, which selects the node at `path`, to the fields that `text` names. */
export function withFields(target: Selector, path: Path, text: string, schema: Schema): Selector {
  const parent = path.at(-1)?.schema ?? schema.root;
  if (!('children' in parent)) throw badRequest(`${parent.name} has no fields`);
  const nodes = path.map((step) => step.schema);
  const fields = nodes.reduceRight(
    (inner: Fields, node): Fields => new Map([[node, inner]]),
    new FieldsParser(text, schema).parse(parent),
  );
  return {
    ...target,
    // Whether the target exists may depend on state that no field names.
    mayTouch: path.length > 0 ? target.mayTouch : (node) => touches(fields, node),
    *apply(root) {
      return only(yield* target.apply(root, schema), fields, nodes);
    },
  };
}
