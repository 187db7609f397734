import { join } from 'node:path';
import { ADMINISTRATOR } from '../../device/hosting.js';
import {
  InputError,
  messageOf,
  quoted,
  readTextFile,
  tidyPem,
  type Log,
} from '../../base/index.js';
import {
  createAuthenticator,
  generateHostKey,
  parseAuthorizedKeys,
  publicKeyOf,
  type Authenticator,
  type Credentials,
} from '../../protocols/transport/index.js';
import { HOST_KEY_FILE, PASSWORD_FILE, PUBLIC_HOST_KEY_FILE } from '../data-folder.js';
import type { ServerStorage } from '../server-storage.js';
import type { Settings, UserSettings } from '../settings.js';
import { generatedPassword, randomPassword } from './generated-password.js';
import { Users } from './users.js';

/** How clients know the server, and how it knows them. */
export interface Access {
  readonly hostKey: string;
  readonly publicHostKey: string;
  readonly authenticator: Authenticator;
  /** The administrator's, unless only its hash is known. */
  readonly password: string | undefined;
  /** Where the administrator's password is, unless the operator has just given it. */
  readonly loginHint: string | undefined;
}

interface GivenUser {
  readonly password?: string | undefined;
  readonly keys: readonly string[];
}

function givenUser(user: UserSettings): GivenUser {
  const { name, passwordEnv, authorizedKeys = [], authorizedKeysFile: file } = user;
  const password = passwordEnv === undefined ? user.password : process.env[passwordEnv];
  if (passwordEnv !== undefined && !password) {
    throw new InputError(
      `the password of user ${quoted(name)} is to be in ${passwordEnv}; set that variable`,
    );
  }
  const listed = parseAuthorizedKeys(authorizedKeys.join('\n'), `authorizedKeys of ${name}`);
  const inFile = file === undefined ? [] : parseAuthorizedKeys(readTextFile(file), file);
  return { password, keys: [...listed, ...inFile] };
}

/** A given password replaces a stored one. Keys of both kinds count. */
function authenticatorFor(given: ReadonlyMap<string, GivenUser>, users: Users, log: Log) {
  return createAuthenticator(async (name): Promise<Credentials> => {
    const stored = await users.find(name).catch((error: unknown) => {
      log.error(`cannot look up a user: ${messageOf(error)}`);
    });
    return {
      password: given.get(name)?.password,
      passwordHash: stored?.passwordHash,
      authorizedKeys: [...(given.get(name)?.keys ?? []), ...(stored?.authorizedKeys ?? [])],
    };
  });
}

async function loadHostKey(
  serverStorage: ServerStorage,
  file: string | undefined,
  mayWrite: boolean,
) {
  let hostKey =
    file === undefined
      ? await serverStorage.secrets.get(HOST_KEY_FILE)
      : tidyPem(readTextFile(file));
  hostKey ??= mayWrite
    ? await serverStorage.secrets.create(HOST_KEY_FILE, generateHostKey())
    : generateHostKey();
  const publicHostKey = publicKeyOf(
    hostKey,
    file ?? join(serverStorage.folder ?? '', HOST_KEY_FILE),
  );
  return { hostKey, publicHostKey };
}

/** `password` is the administrator's. Without one, it is generated at the first start. */
export async function openAccess(
  settings: Settings & { readonly password?: string },
  serverStorage: ServerStorage,
  log: Log,
): Promise<Access> {
  const users = new Users(serverStorage.secrets);
  const given = new Map(settings.users?.map((user) => [user.name, givenUser(user)]));
  const administrator = given.get(ADMINISTRATOR);
  // A password that is stored nowhere needs no slow hash.
  const storesNothing = !serverStorage.folder && serverStorage.secrets === serverStorage.local;
  const chosen =
    settings.password ?? administrator?.password ?? (storesNothing ? randomPassword() : undefined);
  given.set(ADMINISTRATOR, { keys: [], ...administrator, password: chosen });

  // A server in memory leaves no file behind, unless it has a password to tell.
  const mayWrite = !settings.memory || chosen === undefined;
  const keys = await loadHostKey(serverStorage, settings.hostKey, mayWrite);
  const password = chosen ?? (await generatedPassword(users, serverStorage.local));
  if (mayWrite) await publishHostKey(serverStorage, `${keys.publicHostKey}\n`, log);
  const loginHint =
    chosen === undefined
      ? serverStorage.folder && hintFor(serverStorage.folder, password)
      : undefined;
  return { ...keys, password, loginHint, authenticator: authenticatorFor(given, users, log) };
}

/** The client commands look for it. The server can do without, as in a read-only container. */
async function publishHostKey({ local }: ServerStorage, line: string, log: Log): Promise<void> {
  try {
    if ((await local.get(PUBLIC_HOST_KEY_FILE)) !== line)
      await local.set(PUBLIC_HOST_KEY_FILE, line);
  } catch (error) {
    log.warn(`cannot write ${PUBLIC_HOST_KEY_FILE}: ${messageOf(error)}`);
  }
}

function hintFor(folder: string, password: string | undefined): string {
  return password === undefined
    ? `log in as ${ADMINISTRATOR} with the password set earlier; lockstep user password sets another`
    : `log in as ${ADMINISTRATOR} with the password in ${join(folder, PASSWORD_FILE)}`;
}
