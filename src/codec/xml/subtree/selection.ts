// A subtree filter, resolved against the schema. Sibling sets that test the same things are merged
// and the rest are hashed by the values they test, so a node meets only the sets that can match it.
import type { XmlElement } from '../../../base/index.js';
import type { DataSchema, LeafListSchema, LeafSchema } from '../../../models/yang/index.js';

/** One node that a content match may mean, and the canonical values that satisfy it. */
export interface Match {
  readonly schema: LeafSchema | LeafListSchema;
  readonly values: readonly string[];
}

/** A content match node. Several matches when a wildcard namespace fits several nodes. */
export type Condition = readonly Match[];

/** A sibling set (RFC 6241 6.2.5): what to take from a node for which all conditions hold. */
export interface Selector {
  readonly conditions: readonly Condition[];
  takesAll: boolean;
  readonly children: Map<DataSchema, Selection>;
}

/** The selectors that test the same leaves, by the values that they ask for. */
export interface Group {
  readonly leaves: readonly LeafSchema[];
  /** The leaves are a list's keys, so the entries can be looked up. */
  readonly keyed: boolean;
  readonly buckets: Map<string, Bucket>;
}

export interface Bucket {
  readonly values: readonly string[];
  readonly selectors: Selector[];
}

/** XML has no NUL, so no value does. */
export function bucketKey(values: readonly unknown[]): string {
  return values.join('\0');
}

/** All that a filter asks of one schema node at one place. */
export class Selection {
  whole = false;
  readonly groups = new Map<string, Group>();
  /** The containment nodes that reach into anydata. */
  readonly inside: XmlElement[] = [];
  private readonly selectors = new Map<string, Selector>();

  constructor(private readonly keys: readonly LeafSchema[]) {}

  selectorFor(conditions: readonly Condition[]): Selector {
    const identity = bucketKey(conditions.map(describe).sort());
    let selector = this.selectors.get(identity);
    if (!selector) {
      selector = { conditions, takesAll: false, children: new Map() };
      this.selectors.set(identity, selector);
      this.file(selector);
    }
    return selector;
  }

  private file(selector: Selector): void {
    const asked = new Map<LeafSchema, readonly string[]>();
    for (const [match, other] of selector.conditions) {
      if (!other && match?.schema.kind === 'leaf') asked.set(match.schema, match.values);
    }
    const keyed = this.keys.length > 0 && this.keys.every((key) => asked.has(key));
    const leaves = keyed ? this.keys : hashedLeaves(asked);
    const { buckets } = this.groupFor(leaves, keyed);
    for (const values of combinations(leaves.map((leaf) => asked.get(leaf) ?? []))) {
      const bucket = buckets.get(bucketKey(values));
      if (bucket) bucket.selectors.push(selector);
      else buckets.set(bucketKey(values), { values, selectors: [selector] });
    }
  }

  private groupFor(leaves: readonly LeafSchema[], keyed: boolean): Group {
    const identity = leaves.map((leaf) => leaf.slot).join();
    const group = this.groups.get(identity) ?? { leaves, keyed, buckets: new Map() };
    this.groups.set(identity, group);
    return group;
  }
}

function describe(condition: Condition): string {
  let text = '';
  for (const { schema, values } of condition) {
    for (const value of values) text += `${schema.slot} ${value.length} ${value}`;
  }
  return text;
}

/** A leaf with two spellings doubles a selector's buckets, so only the first few such count. */
function hashedLeaves(asked: ReadonlyMap<LeafSchema, readonly string[]>): LeafSchema[] {
  let doublings = 3;
  return [...asked.keys()]
    .sort((a, b) => a.slot - b.slot)
    .filter((leaf) => asked.get(leaf)?.length === 1 || doublings-- > 0);
}

function combinations(choices: readonly (readonly string[])[]): string[][] {
  return choices.reduce<string[][]>(
    (starts, values) => starts.flatMap((start) => values.map((value) => [...start, value])),
    [[]],
  );
}
