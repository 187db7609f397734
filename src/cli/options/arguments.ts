// Parsers for the values of flags.
import { InvalidArgumentError } from 'commander';
import { HIGHEST_PORT } from '../../server/index.js';

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export const portNumber = wholeNumber(0, HIGHEST_PORT);

export function oneOf<const Choice extends string>(
  choices: readonly Choice[],
): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((candidate) => candidate === text.trim());
    if (choice !== undefined) return choice;
    throw new InvalidArgumentError(`Give one of ${choices.join(', ')}.`);
  };
}

/** An unset shell variable gives an empty value, which must not pass for a choice. */
export function nonEmpty(text: string): string {
  if (text.trim() !== '') return text;
  throw new InvalidArgumentError('It is empty.');
}

/** People write a host as they would for ssh or in a URL. */
export function hostAlone(text: string): string {
  if (text.includes('@')) throw new InvalidArgumentError('Give the user with --user.');
  if (/^[^:]*:\d+$|\]:\d+$/.test(text))
    throw new InvalidArgumentError('Give the port with its own flag.');
  return nonEmpty(text);
}
