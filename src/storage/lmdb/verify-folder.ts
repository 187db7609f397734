import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runPaced } from '../../base/index.js';
import { findingFor, type Finding } from '../format/damage.js';
import { JOURNAL_VERSION } from '../format/format-version.js';
import { FileCheck } from './check/file-check.js';
import { rowsInEffect } from './journal/rows-in-effect.js';
import { DEVICE_PREFIX, isLockFile, logFile, logFolder, storeFile } from './layout.js';
import { noStoreIn } from './lmdb-snapshot.js';
import { inspectFile } from './open-file.js';

async function countRows(check: FileCheck, tree: string): Promise<number> {
  if (check.version !== JOURNAL_VERSION) return runPaced(check.tree(tree));
  let rows = 0;
  await runPaced(rowsInEffect(check, tree, () => rows++));
  return rows;
}

async function verifyStore(file: string): Promise<Finding[]> {
  const devices: Finding[] = [];
  const whole = await findingFor(file, () =>
    inspectFile(file, async (check) => {
      const { version } = check;
      for (const name of check.trees) {
        const checkTree = async () => ({ version, rows: await countRows(check, name) });
        devices.push(await findingFor(`device ${name.slice(DEVICE_PREFIX.length)}`, checkTree));
      }
      await runPaced(check.freePages());
      return { version, rows: 0 };
    }),
  );
  return 'damage' in whole || devices.length === 0 ? [...devices, whole] : devices;
}

function verifyLog(file: string): Promise<Finding> {
  return findingFor("the coordinator's log", async () => {
    const { version, mainRows } = await inspectFile(file, (check) => check.everything());
    return { version, rows: mainRows };
  });
}

/** A lock is never written to, and so is read without LMDB, which would take it for a moment. */
async function damagedLocks(folder: string): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const name of existsSync(folder) ? readdirSync(folder).filter(isLockFile) : []) {
    const finding = await findingFor(name, async () => {
      const { version } = await FileCheck.during(join(folder, name), (check) => check.everything());
      return { version, rows: 0 };
    });
    if ('damage' in finding) findings.push(finding);
  }
  return findings;
}

/** Checks every page of a data folder's store and log, which may be in use. */
export async function verifyFolder(folder: string): Promise<Finding[]> {
  const [store, log] = [storeFile(folder), logFile(logFolder(folder))];
  const findings = existsSync(store) ? await verifyStore(store) : [];
  if (existsSync(log)) findings.push(await verifyLog(log));
  if (findings.length === 0) throw noStoreIn(folder);
  return [...findings, ...(await damagedLocks(folder)), ...(await damagedLocks(logFolder(folder)))];
}
