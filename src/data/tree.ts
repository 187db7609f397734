// The immutable data tree. Values are strings in canonical form; an identity is `module:name`.
import type { XmlElement } from '../base/index.js';
import type { BranchSchema } from '../models/yang/index.js';

/** The root, a container, a list entry, or the content of an RPC or notification. */
export interface Branch {
  readonly schema: BranchSchema;
  /** The active children, each at its schema's `slot`. The array may end early. */
  readonly slots: readonly (Slot | undefined)[];
  /** By target, as structure/annotations.ts makes them. Absent rather than empty. */
  readonly annotations?: ReadonlyMap<string, Annotations> | undefined;
}

/** The RFC 7952 annotations of one node, by `module:name`. */
export type Annotations = Readonly<Record<string, string>>;

/** The active entries of a list or leaf-list. A view may compute them as they are asked for. */
export interface Collection<Entry> {
  /** May cost a scan in a view. */
  readonly size: number;
  /** `key` is what `entryKey` makes of the key values, or of a leaf-list entry's value. */
  get(key: string): Entry | undefined;
  /** In the user's order if the list is `ordered-by user`, otherwise in the order of their keys. */
  values(): Iterable<Entry>;
}

export type List = Collection<Branch>;
export type LeafList = Collection<string>;

export interface AnyContent {
  readonly element: XmlElement;
}

/** What a slot holds follows from its schema's `kind`. A leaf of type `empty` holds ''. */
export type Slot = string | Branch | List | LeafList | AnyContent;
