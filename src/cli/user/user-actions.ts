import { ADMINISTRATOR, PASSWORD_FILE, Users } from '../../server/index.js';
import { FolderSecrets, type Secrets } from '../../storage/index.js';
import { InputError, quoted, readTextFile, suggestion } from '../../base/index.js';
import {
  blobOf,
  fingerprintOf,
  hashPassword,
  parseAuthorizedKeys,
  type Credentials,
} from '../../protocols/transport/index.js';
import { columns } from '../output/columns.js';
import { readPassword } from './read-password.js';

const fingerprint = (key: string): string => fingerprintOf(blobOf(key));

function keysIn(file: string): string[] {
  const keys = parseAuthorizedKeys(readTextFile(file), file);
  if (keys.length > 0) return keys;
  throw new InputError({ file, message: 'holds no public key; name a .pub file' });
}

const withoutRepeats = (keys: readonly string[]): string[] => [
  ...new Map(keys.map((key) => [fingerprint(key), key])).values(),
];

/** What `lockstep user` does. Each action gives the lines to print. */
export class UserActions {
  readonly #users: Users;

  constructor(
    secrets: Secrets,
    private readonly dataFolder: string,
  ) {
    this.#users = new Users(secrets);
  }

  async list(): Promise<string[]> {
    const rows = [];
    for (const name of new Set([ADMINISTRATOR, ...(await this.#users.names())])) {
      const { passwordHash, authorizedKeys = [] } = await this.#existing(name);
      rows.push([name, passwordHash ? 'password' : '-', ...authorizedKeys.map(fingerprint)]);
    }
    return columns(rows);
  }

  async add(name: string, keyFiles: readonly string[]): Promise<string[]> {
    const exists = new InputError(
      `the user ${quoted(name)} exists already; use password or add-key`,
    );
    if (name === ADMINISTRATOR || (await this.#users.find(name))) throw exists;
    const authorizedKeys = withoutRepeats(keyFiles.flatMap(keysIn));
    const passwordHash =
      keyFiles.length > 0 ? undefined : await hashPassword(await readPassword(name));
    if (!(await this.#users.create(name, { passwordHash, authorizedKeys }))) throw exists;
    return [`added ${name}`];
  }

  async remove(name: string): Promise<string[]> {
    if (name === ADMINISTRATOR) {
      throw new InputError(
        `${ADMINISTRATOR} is the recovery user and stays; change its password instead`,
      );
    }
    if (!(await this.#users.names()).includes(name)) throw await this.#unknown(name);
    await this.#users.remove(name);
    return [`removed ${name}`];
  }

  async setPassword(name: string): Promise<string[]> {
    await this.#existing(name);
    const passwordHash = await hashPassword(await readPassword(name));
    await this.#users.save(name, { ...(await this.#existing(name)), passwordHash });
    if (name === ADMINISTRATOR)
      await new FolderSecrets(this.dataFolder).set(PASSWORD_FILE, undefined);
    return [`set the password of ${name}`];
  }

  async addKey(name: string, file: string): Promise<string[]> {
    const [user, added] = [await this.#existing(name), keysIn(file)];
    const authorizedKeys = withoutRepeats([...(user.authorizedKeys ?? []), ...added]);
    await this.#users.save(name, { ...user, authorizedKeys });
    return added.map((key) => `added ${fingerprint(key)} to ${name}`);
  }

  async removeKey(name: string, fileOrFingerprint: string): Promise<string[]> {
    const { authorizedKeys: keys = [], ...user } = await this.#existing(name);
    const isFingerprint = fileOrFingerprint.startsWith('SHA256:');
    const named = isFingerprint ? [fileOrFingerprint] : keysIn(fileOrFingerprint).map(fingerprint);
    const removed = keys.filter((key) => named.includes(fingerprint(key)));
    if (removed.length === 0)
      throw new InputError(`${name} has no such key; lockstep user list shows the keys`);
    await this.#users.save(name, {
      ...user,
      authorizedKeys: keys.filter((key) => !removed.includes(key)),
    });
    return removed.map((key) => `removed ${fingerprint(key)} from ${name}`);
  }

  async #existing(name: string): Promise<Credentials> {
    const user = await this.#users.find(name);
    if (!user && name !== ADMINISTRATOR) throw await this.#unknown(name);
    return user ?? {};
  }

  async #unknown(name: string): Promise<InputError> {
    const hint =
      suggestion(name, await this.#users.names()) || '; lockstep user list shows the users';
    return new InputError(`there is no user ${quoted(name)}${hint}`);
  }
}
