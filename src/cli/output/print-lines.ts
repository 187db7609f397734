import { printableLines } from '../../base/index.js';

const BATCH_LENGTH = 64 * 1024;

/** Resolves to false if nobody reads any more. */
function write(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

/** Prints many lines, no faster than they are read. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  let batch = '';
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < BATCH_LENGTH) continue;
    if (!(await write(batch))) return;
    batch = '';
  }
  await write(batch);
}

/** The escapes that keep control codes from a terminal are JSON's own, so the value is the same. */
export function printJson(value: unknown): Promise<void> {
  return printLines([printableLines(JSON.stringify(value, undefined, 2))]);
}
