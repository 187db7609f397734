import { InputError } from '../../../base/index.js';
import { deviceLock, lockId, runLock } from '../connection/lock-session.js';
import { fromBytes, type Query } from '../connection/query.js';
import { DECISIONS, LOG_TABLES, RUNS, SECRETS } from './checked-table.js';
import { DEVICE_CHECKSUM, ROW_CHECKSUM } from './checksum.js';

/** No default is left, so an insert by the earlier release fails. */
const addChecksums = (table: string, checksum: string): string => `
  ALTER TABLE lockstep.${table} ADD checksum bigint;
  ALTER TABLE lockstep.${table} ALTER checksum TYPE bigint USING ${checksum}, ALTER checksum SET NOT NULL;`;

/** The new epoch deposes an owner of the earlier release that has lost its lock unawares. */
export const FROM_VERSION_1 = `
  ${addChecksums('devices', DEVICE_CHECKSUM)}
  ${addChecksums('rows', ROW_CHECKSUM)}
  ${[SECRETS, RUNS, DECISIONS].map(({ name, checksum }) => addChecksums(name, checksum)).join('')}
  ALTER TABLE lockstep.devices
    ADD owner uuid, ADD writes bigint NOT NULL DEFAULT 0, ADD digest numeric NOT NULL DEFAULT 0;
  UPDATE lockstep.devices SET epoch = epoch + 1,
    digest = (SELECT coalesce(sum(checksum), 0) FROM lockstep.rows WHERE device = id);
  CREATE TABLE lockstep.kept (
    shelf bytea, key bytea, value bytea NOT NULL, checksum bigint NOT NULL, PRIMARY KEY (shelf, key)
  );
  CREATE TABLE lockstep.digests (name text PRIMARY KEY, digest numeric NOT NULL);
  INSERT INTO lockstep.digests VALUES
    ${[SECRETS, ...LOG_TABLES].map(({ name, digest }) => `('${name}', (${digest}))`).join(', ')};
  UPDATE lockstep.format SET version = 2;`;

/** A process of the earlier release would go on to change rows without their digest. */
export async function requireIdle(query: Query, place: string): Promise<void> {
  const devices = await query<{ name: string }>('SELECT name FROM lockstep.devices');
  const runs = await query<{ id: Buffer }>('SELECT id FROM lockstep.runs');
  const locks = [
    ...devices.map(({ name }) => deviceLock(name)),
    ...runs.map(({ id }) => runLock(fromBytes(id))),
  ];
  const held = await query(
    'SELECT FROM unnest($1::bigint[]) AS id WHERE NOT pg_try_advisory_xact_lock(id)',
    [locks.map(lockId)],
  );
  if (held.length === 0) return;
  throw new InputError(
    `an earlier release of Lockstep is using ${place}; stop its servers and let its runs finish, so that this one can upgrade the tables`,
  );
}
