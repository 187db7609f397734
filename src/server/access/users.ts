import type { Secrets } from '../../storage/index.js';
import { InputError, quoted } from '../../base/index.js';
import type { Credentials } from '../../protocols/transport/index.js';

const GROUP = 'users';
/** A name is also a file's name. */
const USER_NAME = /^\w[\w.@-]{0,63}$/;

/** The users that `lockstep user` keeps. Each is read anew whenever it is asked for. */
export class Users {
  constructor(private readonly secrets: Secrets) {}

  async names(): Promise<string[]> {
    const entries = await this.secrets.list(GROUP);
    return entries.flatMap((entry) => /^(.+)\.json$/.exec(entry)?.[1] ?? []).sort();
  }

  async find(name: string): Promise<Credentials | undefined> {
    const text = USER_NAME.test(name) ? await this.secrets.get(entryFor(name)) : undefined;
    if (text === undefined) return undefined;
    try {
      const { name: storedName, ...credentials } = JSON.parse(text) as Credentials & {
        name: string;
      };
      // A file system may ignore case; a login does not.
      return storedName === name ? credentials : undefined;
    } catch {
      throw new InputError(
        `the entry ${entryFor(name)} is damaged; remove the user and add it again`,
      );
    }
  }

  save(name: string, credentials: Credentials): Promise<void> {
    return this.secrets.set(entryFor(name), recordOf(name, credentials));
  }

  /** False if the user exists already. */
  async create(name: string, credentials: Credentials): Promise<boolean> {
    const record = recordOf(name, credentials);
    const isNew = (await this.secrets.get(entryFor(name))) === undefined;
    return isNew && (await this.secrets.create(entryFor(name), record)) === record;
  }

  remove(name: string): Promise<void> {
    return this.secrets.set(entryFor(name), undefined);
  }
}

function entryFor(name: string): string {
  if (USER_NAME.test(name)) return `${GROUP}/${name}.json`;
  throw new InputError(
    `${quoted(name)} cannot be a user's name; use up to 64 letters, digits and _ . @ -, and start with a letter or digit`,
  );
}

const recordOf = (name: string, credentials: Credentials): string =>
  `${JSON.stringify({ name, ...credentials }, undefined, 2)}\n`;
