import { randomBytes } from 'node:crypto';
import { ADMINISTRATOR } from '../../device/hosting.js';
import type { Secrets } from '../../storage/index.js';
import { InputError } from '../../base/index.js';
import { hashPassword, verifyPassword } from '../../protocols/transport/index.js';
import { PASSWORD_FILE } from '../data-folder.js';
import type { Users } from './users.js';

export function randomPassword(): string {
  // Hex is safe in a shell, a URL and YAML, and cannot be taken for a flag.
  return randomBytes(16).toString('hex');
}

/**
 * Gives the administrator a password if it has none. Logins check the hash among `users`; the text
 * is in `local` for people and client commands. Resolves with that text, if `local` has it.
 */
export async function generatedPassword(users: Users, local: Secrets): Promise<string | undefined> {
  const stored = await users.find(ADMINISTRATOR);
  if (stored?.passwordHash !== undefined) return (await local.get(PASSWORD_FILE))?.trim();
  const password = (await local.create(PASSWORD_FILE, `${randomPassword()}\n`)).trim();
  if (password === '')
    throw new InputError(`${PASSWORD_FILE} in the data folder is empty; remove it`);
  const credentials = { ...stored, passwordHash: await hashPassword(password) };
  if (stored) await users.save(ADMINISTRATOR, credentials);
  if (stored || (await users.create(ADMINISTRATOR, credentials))) return password;
  // Another server of the same database was quicker.
  if (await verifyPassword(password, (await users.find(ADMINISTRATOR))?.passwordHash))
    return password;
  await local.set(PASSWORD_FILE, undefined);
  return undefined;
}
