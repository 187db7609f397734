// The part of the public plug-in API that describes the models.

export type Interval = readonly [min: bigint, max: bigint];

export interface LeafType {
  /** YANG's built-in type, but `integer` for all eight integer types. */
  readonly kind:
    | 'integer'
    | 'decimal64'
    | 'string'
    | 'binary'
    | 'boolean'
    | 'empty'
    | 'enumeration'
    | 'bits'
    | 'identityref'
    | 'instance-identifier'
    | 'union'
    | 'leafref';
  /** An integer's range, or the lengths of a string or binary; empty if there is no limit. */
  readonly bounds: readonly Interval[];
  /** What a leafref refers to. */
  readonly target: SchemaNode | undefined;
  /** Whether it is built on that typedef, directly or not. A leafref answers for its target. */
  derivesFrom(module: string, typedef: string): boolean;
}

/**
 * A data node of the models, for a plug-in that works on any of them. Devices with the same models
 * share these objects, so they can be compared, and used as the keys of a `WeakMap`.
 */
export interface SchemaNode {
  readonly kind: 'container' | 'list' | 'leaf' | 'leaf-list' | 'anydata' | 'anyxml';
  readonly name: string;
  readonly module: string;
  /** The modules that its module imports. Sort out the top-level nodes by these before you walk a maker's models. */
  readonly imports: readonly string[];
  /** The absolute path, as declarations take it. */
  readonly path: string;
  readonly isConfig: boolean;
  /** Undefined at the top. */
  readonly parent: SchemaNode | undefined;
  /** Choices are flattened, and a list's keys come first. */
  readonly children: readonly SchemaNode[];
  readonly keys: readonly SchemaNode[];
  /** That of a leaf or leaf-list. */
  readonly type: LeafType | undefined;
  /** A leaf's default, as canonical text. */
  readonly default: string | undefined;
  /** The argument of an extension that the node uses; '' if that has none. */
  extension(module: string, name: string): string | undefined;
}

/** The row that an SMI RowPointer names. */
export interface PointedRow {
  readonly list: SchemaNode;
  /** As canonical text. Undefined if the pointer leads into the table, but can name no row. */
  readonly keys: readonly string[] | undefined;
  /** The same as people write them, for messages. */
  readonly readableKeys: readonly string[];
}
