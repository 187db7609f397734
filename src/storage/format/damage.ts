import { InputError } from '../../base/index.js';

/** What a store holds is not what was written to it. The message says what to do. */
export class DamageError extends InputError {}

const isDamage = (error: unknown): error is DamageError => error instanceof DamageError;

/** What `lockstep verify` found in one part of a store, such as a device. */
export type Finding = { readonly part: string } & (
  { readonly rows: number; readonly version: number } | { readonly damage: string }
);

/** Runs the `check` of one part. Its refusal becomes a finding, so that other parts are checked. */
export async function findingFor(
  part: string,
  check: () => Promise<{ rows: number; version: number }>,
): Promise<Finding> {
  try {
    const { rows, version } = await check();
    return { part, rows, version };
  } catch (error) {
    const damage = [error, error instanceof Error && error.cause].find(isDamage);
    if (damage) return { part, damage: damage.message };
    throw error;
  }
}
