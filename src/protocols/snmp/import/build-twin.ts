import { emptyRoot, type Branch } from '../../../data/index.js';
import type { Schema } from '../../../models/yang/index.js';
import type { Reading } from '../walk/reading.js';
import { dropDerived } from './drop-derived.js';
import { Findings } from './findings.js';
import { RowCollector } from './row-collector.js';
import { treeOf } from './rows.js';
import { settleConfiguration, type CheckConfiguration } from './settle-configuration.js';

/** What a server needs to act as the device that was walked. */
export interface Twin {
  readonly config: Branch;
  readonly state: Branch;
  /** How many instances there were, and how many of them are in the twin. */
  readonly read: number;
  readonly kept: number;
  readonly findings: Findings;
}

/** What a server with the twin's models does with a configuration. */
export interface TwinRules {
  readonly check: CheckConfiguration;
  /** The configuration with the state that follows from it. */
  readonly derive: (root: Branch) => Promise<Branch>;
}

export async function buildTwin(
  readings: Iterable<Reading> | AsyncIterable<Reading>,
  schema: Schema,
  { check, derive }: TwinRules,
): Promise<Twin> {
  const findings = new Findings();
  const collector = new RowCollector(schema, findings);
  for await (const reading of readings) collector.add(reading);
  const { sets, read, kept } = collector;
  const config = await settleConfiguration(sets, { schema, check, findings });
  dropDerived(sets.values(), await derive(config));
  return { config, state: treeOf(sets.values(), 'state', emptyRoot(schema)), read, kept, findings };
}
