import { InputError } from '../../base/index.js';
import { findingFor, type Finding } from '../format/damage.js';
import { checkDeviceNames, checkDeviceRows } from './tables/check-devices.js';
import { LOG_TABLES, SECRETS, type CheckedTable } from './tables/checked-table.js';
import type { Tables } from './tables/set-up.js';

/** Checks every table of the store, which may be in use. */
export async function verifyDatabase(tables: Tables): Promise<Finding[]> {
  const { database } = tables;
  const version = await tables.version();
  if (version === undefined) throw new InputError(`there is no store in ${database.address}`);
  const count = async (from: string, ...values: unknown[]) => {
    const [row] = await database.read<{ count: string }>(`SELECT count(*) FROM ${from}`, values);
    return Number(row?.count);
  };
  const checkAll = async (checked: readonly CheckedTable[]) => {
    let rows = 0;
    for (const table of checked) {
      if (version !== 1) rows += await table.check(database);
      else if (table.name !== 'kept') rows += await count(`lockstep.${table.name}`);
    }
    return { version, rows };
  };
  const checkDevice = async (device: { id: number; name: string }) => ({
    version,
    rows: await (version === 1
      ? count('lockstep.rows WHERE device = $1', device.id)
      : database.snapshot((query) => checkDeviceRows(database, query, device))),
  });

  const findings: Finding[] = [];
  const devices = await database.read<{ id: number; name: string }>(
    'SELECT id, name FROM lockstep.devices ORDER BY name',
  );
  for (const device of devices) {
    findings.push(await findingFor(`device ${device.name}`, () => checkDevice(device)));
  }
  const names = await findingFor('the list of devices', async () => {
    if (version !== 1) await checkDeviceNames(database);
    return { version, rows: devices.length };
  });
  if ('damage' in names) findings.push(names);
  findings.push(await findingFor('the users and keys', () => checkAll([SECRETS])));
  findings.push(await findingFor("the coordinator's log", () => checkAll(LOG_TABLES)));
  return findings;
}
