// A backup is lines of JSON: a header, one [space, key, value] for each row, and a checksum.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { text as readAll } from 'node:stream/consumers';
import {
  checkFormatVersion,
  DamageError,
  findingFor,
  FORMAT_VERSION,
  OWNER_ONLY,
  replacePrivateFile,
  type Finding,
  type SnapshotReader,
  type StoredRow,
} from '../../storage/index.js';
import { errorCode, InputError, printable } from '../../base/index.js';

const KIND = 'lockstep-backup';
const HEADER_BYTES = 64;
const CHARACTERS_PER_WRITE = 1 << 20;

export interface Backup {
  /** The device that it was taken from. */
  readonly device: string;
  readonly rows: readonly StoredRow[];
}

/** Escaping keeps out the characters that some readers take for the end of a line. */
const lineOf = (value: unknown): string => `${printable(JSON.stringify(value))}\n`;

/** A slip of the hand must not replace a store, a settings file or a device node. */
async function requireReplaceable(file: string): Promise<void> {
  const found = await stat(file).catch(() => undefined);
  if (!found) return;
  if (found.isFile()) {
    const start = await readAll(createReadStream(file, { end: HEADER_BYTES }));
    if (start === '' || start.includes(`{"kind":"${KIND}"`)) return;
  }
  const what = found.isDirectory() ? 'is a folder' : 'exists, and is not a backup';
  throw new InputError({ file, message: `${what}; name a new file` });
}

/** Writes the rows that `supply` hands over. The file appears only when it is whole. */
export async function writeBackupFile(
  file: string,
  device: string,
  supply: (take: SnapshotReader) => Promise<void>,
): Promise<void> {
  await requireReplaceable(file);
  await replacePrivateFile(file, async (draft) => {
    const handle = await open(draft, 'w', OWNER_ONLY).catch((cause: unknown) => {
      const reason = errorCode(cause) === 'ENOENT' ? 'does not exist' : 'cannot be written to';
      throw new InputError(
        { file, message: `its folder ${reason}; choose another place` },
        { cause },
      );
    });
    const hash = createHash('sha256');
    const append = (text: string) => (hash.update(text), handle.appendFile(text));
    try {
      await append(lineOf({ kind: KIND, version: FORMAT_VERSION, device, time: new Date() }));
      await supply(async (rows) => {
        let text = '';
        for (const { space, key, value } of rows) {
          text += lineOf([space, key, value]);
          if (text.length < CHARACTERS_PER_WRITE) continue;
          await append(text);
          text = '';
        }
        await append(text);
      });
      await handle.appendFile(lineOf({ sha256: hash.digest('hex') }));
    } finally {
      await handle.close();
    }
  });
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

async function* linesOf(file: string): AsyncIterable<string> {
  const handle = await open(file).catch((cause: unknown) => {
    if (errorCode(cause) !== 'ENOENT') throw cause;
    throw new InputError({ file, message: 'no such file; check the path' }, { cause });
  });
  try {
    if ((await handle.stat()).isDirectory())
      throw new InputError({ file, message: 'is a folder; name a file' });
    // Trimming also drops a byte-order mark.
    for await (const line of handle.readLines()) if (line.trim() !== '') yield line.trim();
  } finally {
    await handle.close();
  }
}

function deviceInHeader(header: unknown, file: string): string {
  const { kind, version, device } = Object(header) as Record<string, unknown>;
  if (kind !== KIND) {
    throw new InputError({
      file,
      message:
        'is not a backup; name a file that lockstep backup wrote. If this is one, it is damaged',
    });
  }
  checkFormatVersion(String(version), file);
  return String(device);
}

/** A backup, once all of it has been found whole. */
export async function readBackupFile(file: string): Promise<Backup> {
  const hash = createHash('sha256');
  const rows: StoredRow[] = [];
  let device: string | undefined;
  let isWhole = false;
  for await (const line of linesOf(file)) {
    const entry = parsed(line);
    isWhole = false;
    if (device === undefined) device = deviceInHeader(entry, file);
    else if (Array.isArray(entry)) {
      const [space, key, value] = entry as [string, string, string];
      rows.push({ space, key, value });
    } else isWhole = line === lineOf({ sha256: hash.copy().digest('hex') }).trim();
    hash.update(`${line}\n`);
  }
  if (device !== undefined && isWhole) return { device, rows };
  throw new DamageError({
    file,
    message: 'this backup is damaged: it is cut short or has been changed; use another',
  });
}

export function verifyBackupFile(file: string): Promise<Finding> {
  return findingFor(`backup ${file}`, async () => {
    // A backup of either version has its checksum.
    return { rows: (await readBackupFile(file)).rows.length, version: FORMAT_VERSION };
  });
}
