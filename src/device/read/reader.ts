import {
  isDefault,
  nodeAt,
  revealInactive,
  withDefaults,
  withoutDefaults,
  type Branch,
  type Path,
} from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Policy } from '../access/policy.js';
import type { DatastoreName } from '../datastore/actor.js';
import type { Datastores } from '../datastore/datastores.js';
import type { HeapGuard } from '../datastore/heap-guard.js';
import type { OperationalState } from '../state/operational-state.js';
import { narrow, type Narrowing, Selectable } from './narrow.js';
import { hasOrigin, Origins } from './origin.js';
import type { Query, View } from './query.js';

/** The one way in which a device's data is read, whatever the protocol and the operation. */
export class Reader {
  constructor(
    private readonly schema: Schema,
    private readonly datastores: Datastores,
    private readonly state: OperationalState,
    private readonly heap: HeapGuard,
  ) {}

  /**
   * Takes its snapshot before it first waits. `rootOf` gives a datastore as the session has it,
   * with its own candidate and its transaction's edits.
   */
  async read(query: Query, policy: Policy, rootOf: (name: DatastoreName) => Branch): Promise<View> {
    const { datastore, select, asOf } = query;
    const { running, history } = this.datastores;
    const [intended, commit, last] = [running.root, history.lastNumber, history.records[0]];
    const hasState = datastore === 'operational' || datastore === 'running-with-state';
    const present = hasState || datastore === 'intended' ? intended : rootOf(datastore);
    const active =
      asOf === undefined ? present : await history.rootAfter(asOf, intended, { heap: this.heap });
    const configuration = query.inactive ? revealInactive(active) : active;
    const stored = hasState
      ? await this.state.over(configuration, select?.mayTouch, query.serverUrl)
      : configuration;
    const origins = new Origins(intended, stored);
    // Hidden nodes go before the filter runs, so that its predicates cannot test them.
    const readable = policy.readable(this.withDefaultsAsAsked(stored, query));
    return {
      root: await this.selected(readable, query, origins),
      commit,
      modified: last ? new Date(last.time) : new Date(),
      unconfirmed: this.datastores.confirmedCommit.countdown,
      origins,
      // A value in use is a default whoever has set it (RFC 8526 3.1.1.2).
      isDefault: (path) =>
        isDefault(stored, path) || (datastore === 'operational' && equalsDefault(stored, path)),
      mayRead: (path) => policy.mayRead(path),
    };
  }

  /** RFC 6243 3. */
  private withDefaultsAsAsked(stored: Branch, { datastore, defaults = 'explicit' }: Query): Branch {
    if (defaults === 'as-stored') return stored;
    if (defaults === 'trim') return withoutDefaults(stored);
    if (datastore === 'operational') return withDefaults(stored, this.schema, 'all');
    if (datastore === 'running-with-state') {
      // No client sets state, so `explicit` reports its defaults (RFC 6243 3.3).
      return withDefaults(stored, this.schema, defaults === 'explicit' ? 'state' : 'all');
    }
    return defaults === 'explicit' ? stored : withDefaults(stored, this.schema, 'config');
  }

  private async selected(root: Branch, query: Query, origins: Origins): Promise<Branch> {
    const narrowing = narrowingOf(query, origins);
    const whole = narrowing ? new Selectable(root) : root;
    const chosen = query.select
      ? await this.heap.run(query.select.apply(whole, this.schema))
      : whole;
    return narrowing ? this.heap.run(narrow(chosen, narrowing)) : chosen;
  }
}

function equalsDefault(stored: Branch, path: Path): boolean {
  const leaf = path.at(-1)?.schema;
  if (leaf?.kind !== 'leaf' || leaf.isKey || leaf.default === undefined) return false;
  return nodeAt(stored, path) === leaf.default;
}

function narrowingOf({ depth, content, origin }: Query, origins: Origins): Narrowing | undefined {
  if (depth === undefined && content === undefined && origin === undefined) return undefined;
  return {
    maxDepth: depth ?? Infinity,
    wanted: (path) => {
      const node = path.at(-1)?.schema;
      if (!node || (content !== undefined && node.config !== (content === 'config'))) return false;
      if (!origin || !hasOrigin(node)) return true;
      const kinds = ['ietf-origin:origin', `ietf-origin:${origins.of(path)}`];
      return kinds.some((kind) => origin.among.includes(kind)) !== origin.negated;
    },
  };
}
