// Each open coordinator's log holds a seat, which is a lock that ends with its process.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isLocked, tryLock } from './process-lock.js';

export interface Seat {
  readonly number: number;
  readonly unlock: () => Promise<void>;
}

const seatFile = (folder: string, number: number): string => join(folder, `seat-${number}.mdb`);

export async function takeSeat(folder: string): Promise<Seat> {
  for (let number = 1; ; number++) {
    const attempt = await tryLock(seatFile(folder, number));
    if ('unlock' in attempt) return { number, ...attempt };
  }
}

export function isSeatTaken(folder: string, number: number): Promise<boolean> {
  return isLocked(seatFile(folder, number));
}

export async function isAnySeatTaken(folder: string): Promise<boolean> {
  for (let number = 1; existsSync(seatFile(folder, number)); number++) {
    if (await isSeatTaken(folder, number)) return true;
  }
  return false;
}
