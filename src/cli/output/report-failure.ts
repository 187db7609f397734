import { CommanderError } from 'commander';
import { StoreError } from '../../storage/index.js';
import { InputError, printableLines } from '../../base/index.js';
import { ClientError } from '../../network/index.js';
import { UsageError } from '../usage-error.js';

const [DONE, FAILED, WRONG_USAGE] = [0, 1, 2];

const EXPECTED = [InputError, StoreError, ClientError];

function textFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const isExpected = 'syscall' in error || EXPECTED.some((kind) => error instanceof kind);
  return isExpected ? error.message : `internal error, please report it: ${error.stack ?? ''}`;
}

/** Prints why a command failed, and gives the exit status. Only a bug gets a stack. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === DONE ? DONE : WRONG_USAGE;
  console.error(printableLines(textFor(error)));
  return error instanceof UsageError ? WRONG_USAGE : FAILED;
}
