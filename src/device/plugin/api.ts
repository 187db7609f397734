// The whole public plug-in API. docs/plugins.md is its manual.
//
// A path names a schema node, with a module name on the first step and wherever the module changes:
// `/ietf-interfaces:interfaces/interface/ietf-ip:ipv4`. Without the first slash it is relative.
import type { ErrorTag } from '../../data/index.js';
import type { Log } from '../../base/index.js';
import type { PointedRow, SchemaNode } from './schema-api.js';

export type { Interval, LeafType, PointedRow, SchemaNode } from './schema-api.js';

/**
 * A leaf's value: a number for integers of up to 32 bits, a bigint for 64-bit ones, a boolean for
 * `boolean`, `true` for `empty`, and canonical text for the rest (base64 for `binary`, the name for
 * an enumeration, `module:name` for an identity).
 */
export type Value = string | number | bigint | boolean;

/** Data in the shapes of RFC 7951: an object for a container, an array for a list or leaf-list. */
export type Json = Value | null | readonly Json[] | JsonObject;

export interface JsonObject {
  readonly [name: string]: Json | undefined;
}

/**
 * A read-only view of a container, a list entry or an RPC's input. Defaults are applied and
 * inactive nodes are left out. A path that is not in the schema throws.
 *
 * @example
 * const row = config.list('/ietf-interfaces:interfaces/interface').get('eth0');
 * const mtu = row?.number('ietf-ip:ipv4/mtu');
 */
export interface DataNode {
  /** Where the node is, with the keys on the way, for messages. */
  readonly path: string;
  /** A list entry's key values, in key order. */
  readonly keys: readonly Value[];
  /** The same as people write them, for messages. */
  readonly readableKeys: readonly string[];
  readonly parent: DataNode | undefined;
  /** A leaf's value or default. */
  get(leaf: string): Value | undefined;
  /** The same as canonical text. */
  text(leaf: string): string | undefined;
  /** The same as a number, for a numeric leaf or an enumeration. */
  number(leaf: string): number | undefined;
  /** The same as octets: those of a `binary` leaf, or else the text in UTF-8. */
  bytes(leaf: string): Buffer | undefined;
  /** The same as people write it: `blue` for `Ymx1ZQ==`, `10.0.0.1` for a router id. */
  readable(leaf: string): string | undefined;
  /** The octets that SNMP sends for a MIB's string; undefined if it does not fit its DISPLAY-HINT. */
  octets(leaf: string): Buffer | undefined;
  /** What a leaf that holds an OID points at; undefined if that is outside every served table. */
  pointsTo(leaf: string): PointedRow | undefined;
  /** Whether the node is set, which a default is not. */
  has(path: string): boolean;
  values(leafList: string): readonly Value[];
  /** Undefined for an absent one that has `presence`, or that a `choice` or `when` rules out. */
  container(path: string): DataNode | undefined;
  list(path: string): Rows;
  /** What is set in and below the node, without defaults. */
  toJSON(): JsonObject;
}

/** The entries of a list, in the list's order. */
export interface Rows extends Iterable<DataNode> {
  readonly size: number;
  get(...keys: readonly Value[]): DataNode | undefined;
  /** The entries whose first keys are these, in key order. It is a look-up, not a scan. */
  startingWith(...keys: readonly Value[]): Iterable<DataNode>;
}

/** One immutable snapshot of a whole configuration. */
export interface Config extends DataNode {
  /** `definition` is one of the plug-in's `indexes`. */
  index(definition: IndexDefinition): Index;
}

/**
 * An ordered look-up over a list. The server keeps it for each snapshot at the cost of the change.
 *
 * @example
 * const byVlan = { list: '/acme:ports/port', key: (port) => [port.get('vlan')] };
 * const highestVlan = config.index(byVlan).last()?.get('vlan');
 */
export interface IndexDefinition {
  readonly list: string;
  /**
   * Reads nothing but the row and its ancestors' keys; defaults that have a `when` do not apply.
   * A row is left out if its key, or a part of it, is undefined.
   */
  key(row: DataNode): readonly (Value | undefined)[] | undefined;
}

/** Keys compare part by part, numbers by size. Each method takes a key or its first parts. */
export interface Index {
  readonly size: number;
  /** The rows whose key starts so, ascending. */
  find(...key: readonly Value[]): Iterable<DataNode>;
  first(...key: readonly Value[]): DataNode | undefined;
  last(...key: readonly Value[]): DataNode | undefined;
  /** The rows before those that `find` gives, nearest first. */
  below(...key: readonly Value[]): Iterable<DataNode>;
  /** The rows after those that `find` gives, nearest first. */
  above(...key: readonly Value[]): Iterable<DataNode>;
}

/** A list entry or container that was created (no `before`), deleted (no `after`) or edited. */
export interface Change {
  readonly before: DataNode | undefined;
  readonly after: DataNode | undefined;
}

/** A topmost created or deleted node, a changed leaf, or a moved entry. */
export interface Difference {
  readonly kind: 'create' | 'delete' | 'modify' | 'move';
  readonly path: string;
  readonly before: Value | DataNode | undefined;
  readonly after: Value | DataNode | undefined;
}

export interface VetoDetails {
  /** The offending node, which becomes the `error-path`. */
  readonly at?: DataNode | undefined;
  /** The leaf of `at` that the `error-path` should end in. */
  readonly leaf?: string;
  /** Other nodes that the message tells of. A user who may not read them is not told. */
  readonly mentions?: readonly DataNode[];
  /** `operation-failed` when absent. */
  readonly tag?: ErrorTag;
  readonly appTag?: string;
}

/** Throwing this is the same as calling `veto` and returning. */
export class Veto extends Error {
  override readonly name = 'Veto';

  constructor(
    message: string,
    readonly details: VetoDetails = {},
  ) {
    super(message);
  }
}

/** The methods need no `this`, so a hook may destructure them. */
export interface Transaction {
  /** A named transaction's id, or else a generated one. */
  readonly id: string;
  readonly user: string;
  readonly before: Config;
  readonly after: Config;
  /** The changed entries of the list, or instances of the container, at an absolute path. */
  readonly changes: (path: string) => Iterable<Change>;
  /** Visits `changes(path)`, letting other sessions run meanwhile. Its time is not timed out. */
  readonly each: (path: string, visit: (change: Change) => void) => Promise<void>;
  /** Every difference in the subtrees that the plug-in subscribes to. */
  readonly diff: () => Iterable<Difference>;
  /** Refuses the change, in a rule, `validate` or `prepare`. Each call is one `<rpc-error>`. */
  readonly veto: (message: string, details?: VetoDetails) => void;
}

/**
 * A synchronous check of each changed entry of a list (or of a container), run before `validate`.
 *
 * @example
 * const rule = {
 *   on: '/acme:ports/port',
 *   check({ after: port }, { veto }) {
 *     if (port?.get('vlan') === 1) veto('VLAN 1 is reserved; choose another', { at: port });
 *   },
 * };
 */
export interface Rule {
  readonly on: string;
  check(change: Change, transaction: Transaction): unknown;
}

/** Computes a state leaf of `parent` when it is read. Undefined leaves it out. */
export type DerivedLeaf = (parent: DataNode, config: Config) => Value | undefined;

/** The same for a state container, list or leaf-list, as JSON. It may be inside a list. */
export type DerivedNode = (parent: DataNode, config: Config) => Json | undefined;

/** A state list, not inside another list, with up to one entry for each entry of `from`. */
export interface DerivedTable {
  readonly from: string;
  /** May read what an index's `key` may; `derive` can add the leaves that depend on other rows. */
  row(source: DataNode): JsonObject | undefined;
}

/** The last argument of every hook, supplier, watcher and handler. */
export interface HookContext {
  /** Aborted when the server stops waiting for this call: at its time-out, or when it stops. */
  readonly signal: AbortSignal;
}

export interface StateRequest extends HookContext {
  /** For a list, the keys of the only entries that are read; undefined if any may be. */
  readonly keys: readonly (readonly Value[])[] | undefined;
}

/** Gives the content of a node that is not inside a list, for each `<get>` that may show it. */
export type StateSupplier = (config: Config, request: StateRequest) => Awaitable<Json | undefined>;

/**
 * Fetches state for the entries of a list of any depth, once for each `<get>` that may show it. The
 * function that it returns is called for each entry that is then read.
 *
 * @example
 * const supplier = async (_config, { keys, signal }) => {
 *   const packets = await readCounters(keys, signal);
 *   return (port) => ({ packets: packets.get(port.get('name')) });
 * };
 */
export type EntryStateSupplier = (
  config: Config,
  request: StateRequest,
) => Awaitable<(entry: DataNode) => JsonObject | undefined>;

export interface StateChange {
  /** The root of the configuration, with the state at the watched path in it. */
  readonly state: DataNode;
  readonly config: Config;
}

/** Called soon after a plug-in announces a change at, above or below the watched path. */
export type StateWatcher = (change: StateChange, context: HookContext) => Awaitable<void>;

export interface Call {
  readonly input: DataNode;
  /** The node that an action is invoked on. */
  readonly target: DataNode | undefined;
  readonly config: Config;
  readonly user: string;
  /** Answers with an `<rpc-error>` instead of the output. */
  readonly veto: (message: string, details?: VetoDetails) => void;
}

/** Returns the output's content as a `JsonObject`, or nothing for `<ok/>`; or a promise of it. */
export type RpcHandler = (call: Call, context: HookContext) => unknown;

/** The device that a plug-in runs in. The methods need no `this`. */
export interface PluginDevice {
  readonly name: string;
  readonly log: Log;
  /** Milliseconds since the device started. */
  readonly uptime: () => number;
  /** Whether the device's schema has a node at an absolute path. */
  readonly serves: (path: string) => boolean;
  /** The top-level nodes of the device's models. */
  readonly schema: readonly SchemaNode[];
  /** Says that the state at or below a path has changed, for subscribers and watching plug-ins. */
  readonly announce: (path: string) => void;
  /** Sends a notification; `at` is the parent of a nested one. Throws if `content` is invalid. */
  readonly notify: (path: string, content?: JsonObject, at?: DataNode) => void;
}

export interface Startup {
  readonly device: PluginDevice;
  /** The committed configuration. */
  readonly config: Config;
  /** A transaction left prepared by the last run. `prepare` is called for it again next. */
  readonly prepared: Transaction | undefined;
}

export type Awaitable<T> = T | Promise<T>;

/** Every path is checked against the schema at start. `Staged` is what `prepare` returns. */
export interface PluginDefinition<Staged = unknown> {
  readonly name: string;
  /** The subtrees whose changes reach the four phase hooks. Everything when absent. */
  readonly subscribe?: readonly string[];
  /**
   * Modules that may be missing, or lack some nodes. What is declared for such a node is ignored,
   * and reading it gives nothing. So is a declaration that takes their state for configuration,
   * or the reverse.
   */
  readonly optionalModules?: readonly string[];
  readonly indexes?: readonly IndexDefinition[];
  readonly rules?: readonly Rule[];
  /** By the path of the state node. */
  readonly derive?: Readonly<Record<string, DerivedNode>>;
  /** By the path of the state list. */
  readonly tables?: Readonly<Record<string, DerivedTable>>;
  /** By the path of the node supplied. */
  readonly state?: Readonly<Record<string, StateSupplier>>;
  /** By the path of the list whose entries get state. */
  readonly entryState?: Readonly<Record<string, EntryStateSupplier>>;
  /** By the path of the node watched. */
  readonly watch?: Readonly<Record<string, StateWatcher>>;
  /** By the path of the RPC or action. */
  readonly rpcs?: Readonly<Record<string, RpcHandler>>;

  /** The place to catch up after a crash. Retried until it succeeds. */
  start?(startup: Startup, context: HookContext): Awaitable<void>;
  /** May veto. Called for every datastore and for `<validate>`, so it must change nothing. */
  validate?(transaction: Transaction, context: HookContext): Awaitable<void>;
  /** May veto. Reserves what the commit to `running` needs. `commit` or `abort` follows. */
  prepare?(transaction: Transaction, context: HookContext): Awaitable<Staged>;
  /** Called at least once after the commit is on disk, in order, and retried until it succeeds. */
  commit?(
    transaction: Transaction,
    staged: Staged | undefined,
    context: HookContext,
  ): Awaitable<void>;
  /** Like `commit`. Also follows a `prepare` of this plug-in that failed. */
  abort?(
    transaction: Transaction,
    staged: Staged | undefined,
    context: HookContext,
  ): Awaitable<void>;
  stop?(context: HookContext): Awaitable<void>;
}

/**
 * A plain object, or a function that makes one for each device.
 *
 * @example
 * export default (device) => ({
 *   name: 'audit',
 *   commit({ user, diff }) {
 *     for (const { kind, path } of diff()) device.log.info(`${user}: ${kind} ${path}`);
 *   },
 * });
 */
export type Plugin = PluginDefinition | ((device: PluginDevice) => PluginDefinition);
