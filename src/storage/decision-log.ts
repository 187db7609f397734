export type Decision = 'commit' | 'abort';

/** Shows that a live process is working on a run. */
export interface Claim {
  release(): Promise<void>;
}

/**
 * The coordinator's log, which several processes may have open at once. A write is flushed before
 * it resolves, a read sees every process's finished writes, and a failure is a `StoreError`.
 */
export interface DecisionLog {
  /**
   * Takes a run for the caller alone, or gives undefined while another claim on it stands, be it
   * in this process. A claim lasts until it is released, the log is closed or its process dies,
   * `kill -9` included. The run need not have a record yet.
   */
  claim(run: string): Promise<Claim | undefined>;
  /** Stores or replaces the record of a run, which is text that the log does not look into. */
  write(run: string, record: string): Promise<void>;
  read(run: string): Promise<string | undefined>;
  /** The runs that have a record. */
  unfinished(): Promise<string[]>;
  /** Removes the record. The decision stays, for a coordinator that only looked dead. */
  finish(run: string): Promise<void>;
  /** Stores `proposed` unless the run has a decision, in one atomic step, and gives the stored one. */
  decide(run: string, proposed: Decision): Promise<Decision>;
  /** The run's decision, without proposing one. */
  decision(run: string): Promise<Decision | undefined>;
  /** Stores a text that outlasts its run, or removes it. A shelf is a named group of them. */
  keep(shelf: string, key: string, text: string | undefined): Promise<void>;
  kept(shelf: string, key: string): Promise<string | undefined>;
  /** All that is on a shelf, in no promised order. */
  allKept(shelf: string): Promise<[key: string, text: string][]>;
  close(): Promise<void>;
}
