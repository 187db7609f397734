// A running lab leaves a note in its data folder, so that its plan needs no host key or password.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { formatAddress } from '../base/index.js';
import { addressesOf, userOf, type Plan, type PlanDevice } from '../network/index.js';
import { ADMINISTRATOR, PASSWORD_FILE } from '../server/index.js';
import { makePrivateFolder, removeFile, replacePrivateFile } from '../storage/index.js';

const NOTE_FILE = 'lab.json';

export interface LabNote {
  readonly hostKey: string;
  /** `HOST:PORT` of each device, as the plan writes it. */
  readonly addresses: readonly string[];
}

/** Resolves with the function that removes the note again. */
export async function leaveLabNote(data: string, note: LabNote): Promise<() => Promise<void>> {
  await makePrivateFolder(data);
  await replacePrivateFile(join(data, NOTE_FILE), `${JSON.stringify(note)}\n`);
  return () => removeFile(join(data, NOTE_FILE));
}

function readNote(data: string): Partial<LabNote> {
  try {
    return { ...(JSON.parse(readFileSync(join(data, NOTE_FILE), 'utf8')) as LabNote) };
  } catch {
    // Without a note the plan's own host keys and passwords decide, as for any device.
    return {};
  }
}

/** The administrator's password as `lab up` chose it, for a device that names no credential. */
function defaultCredential(device: PlanDevice, data: string): Partial<PlanDevice> {
  const own = device.password ?? device.passwordEnv ?? device.passwordFile ?? device.identity;
  if (own !== undefined || userOf(device) !== ADMINISTRATOR) return {};
  if (process.env.LOCKSTEP_PASSWORD) return { passwordEnv: 'LOCKSTEP_PASSWORD' };
  const passwordFile = resolve(data, PASSWORD_FILE);
  return existsSync(passwordFile) ? { passwordFile } : {};
}

/** The plan, trusting the host key of the lab that runs on the folder `data`, if one does. */
export function withLabLogin<P extends Plan>(plan: P, data: string): P {
  const { hostKey, addresses } = readNote(data);
  const served = new Set(addresses);
  const devices = plan.devices.map((device) => {
    const [address] = addressesOf(device);
    if (!address || !served.has(formatAddress(address))) return device;
    return { ...device, ...defaultCredential(device, data), hostKey: device.hostKey ?? hostKey };
  });
  return { ...plan, devices };
}
