/** Small named texts that a server's owner alone may read, and may change while it runs. */
export interface Secrets {
  get(name: string): Promise<string | undefined>;
  /** Deletes when `value` is undefined. */
  set(name: string, value: string | undefined): Promise<void>;
  /** Stores `value` unless the name has one already, and gives the stored one. */
  create(name: string, value: string): Promise<string>;
  /** The names of the form `group/name`, without the group. */
  list(group: string): Promise<string[]>;
}
