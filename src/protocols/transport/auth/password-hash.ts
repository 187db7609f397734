import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

const LOG_COST = 15;
const BLOCK_SIZE = 8;
const SALT_BYTES = 16;
const KEY_BYTES = 32;
const STORED_FORM = /^\$scrypt\$ln=(1\d),r=8,p=1\$([\w-]{22})\$([\w-]{43})$/;

function derive(password: string, salt: Buffer, logCost: number): Promise<Buffer> {
  const cost = 2 ** logCost;
  const options = { N: cost, r: BLOCK_SIZE, p: 1, maxmem: 256 * cost * BLOCK_SIZE };
  return new Promise((resolve, reject) => {
    // One password may be typed composed on one system and decomposed on another (RFC 8265 4.2).
    scrypt(password.normalize('NFC'), salt, KEY_BYTES, options, (error, key) => {
      if (error) reject(error);
      else resolve(key);
    });
  });
}

/** A salted scrypt hash, as one line of text that names its own cost. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await derive(password, salt, LOG_COST);
  return `$scrypt$ln=${LOG_COST},r=8,p=1$${salt.toString('base64url')}$${key.toString('base64url')}`;
}

/** Takes as long without a usable hash as with one, so the time tells nothing about the user. */
export async function verifyPassword(password: string, hash: string | undefined): Promise<boolean> {
  const [, logCost = LOG_COST, salt = '', expected] = STORED_FORM.exec(hash ?? '') ?? [];
  const key = await derive(password, Buffer.from(salt, 'base64url'), Number(logCost));
  return expected !== undefined && timingSafeEqual(key, Buffer.from(expected, 'base64url'));
}
