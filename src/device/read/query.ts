import type { Branch, Path } from '../../data/index.js';
import type { DatastoreName } from '../datastore/actor.js';
import type { Countdown } from '../datastore/candidate/confirmed-commit.js';
import type { Origins } from './origin.js';
import type { Selector } from './selectors.js';

/** `intended` is `running` without its inactive nodes (RFC 8342). */
export type NmdaDatastore = DatastoreName | 'intended' | 'operational';

/** The modes of RFC 6243 3, and `as-stored`, which neither adds nor removes a value. */
export type DefaultsMode = 'explicit' | 'trim' | 'report-all' | 'report-all-tagged' | 'as-stored';

export interface Query {
  /** `running-with-state` is what `<get>` and RESTCONF's `/data` show. */
  readonly datastore: NmdaDatastore | 'running-with-state';
  /** Reads `running` as this commit left it, which the history must reach back to. */
  readonly asOf?: number | undefined;
  readonly select?: Selector | undefined;
  /** Keeps only configuration or only state, with the ancestors and keys that lead to it. */
  readonly content?: 'config' | 'state' | undefined;
  /** How many levels to keep from each selected node down; 1 is that node alone. */
  readonly depth?: number | undefined;
  /** `explicit` when absent. */
  readonly defaults?: DefaultsMode | undefined;
  /** Keeps the configuration that has, or has not, one of these `ietf-origin` identities. */
  readonly origin?: { readonly among: readonly string[]; readonly negated: boolean } | undefined;
  /** How an HTTP client has reached the server, for the URLs in state data. */
  readonly serverUrl?: string;
  /** Shows inactive nodes too. */
  readonly inactive?: boolean;
}

/** A snapshot, without what the user may not read. */
export interface View {
  /** The whole tree from the root, pruned to what was selected. */
  readonly root: Branch;
  /** The last commit to `running` when the snapshot was taken; 0 if there has been none. */
  readonly commit: number;
  /** When that commit was made; the present time, if the history does not say. */
  readonly modified: Date;
  /** Present while a confirmed commit awaits its confirmation. */
  readonly unconfirmed?: Countdown | undefined;
  readonly origins: Origins;
  /** Whether the leaf or leaf-list entry at `path` is to be tagged as a default (RFC 6243 3.4). */
  readonly isDefault: (path: Path) => boolean;
  readonly mayRead: (path: Path) => boolean;
}
