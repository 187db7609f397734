// Decides which rows can be configuration. The others stay visible, as state.
import {
  emptyRoot,
  keyOfStep,
  refusalsIn,
  type Branch,
  type NetconfError,
} from '../../../data/index.js';
import { InputError, printable } from '../../../base/index.js';
import { derivesFrom, type DataSchema, type Schema } from '../../../models/yang/index.js';
import type { Findings } from './findings.js';
import { treeOf, type RowSet } from './rows.js';

/** Throws the refusals that a server would answer this configuration with. */
export type CheckConfiguration = (root: Branch) => Promise<unknown>;

type RowSets = ReadonlyMap<DataSchema, RowSet>;

/** Some agents give back the RowStatus that was set, instead of the one that it led to. */
const STATUS_AFTER = new Map([
  ['createAndGo', 'active'],
  ['createAndWait', 'notInService'],
]);

function settleRowStatus({ node, rows }: RowSet, findings: Findings): void {
  const leaves = node.kind === 'list' ? node.children : [node];
  for (const leaf of leaves) {
    if (leaf.kind !== 'leaf' || !leaf.config || !derivesFrom(leaf.type, 'SNMPv2-TC', 'RowStatus'))
      continue;
    for (const row of rows.values()) {
      const status = row.values[leaf.slot] ?? '';
      const after = STATUS_AFTER.get(status);
      if (after) {
        row.values[leaf.slot] = after;
        findings.add('mended', leaf.name, {
          problem: `${status} is an action, and was read as ${after}`,
        });
      } else if (row.isConfigured && (status === 'notReady' || status === 'destroy')) {
        row.isConfigured = false;
        findings.add('moved', node.name, { problem: `the row's status is ${status}` });
      }
    }
  }
}

/** False if the refusal is not about a row that is still configuration. */
function moveToState(
  { details, message }: NetconfError,
  sets: RowSets,
  findings: Findings,
): boolean {
  const step = details.path?.find(({ schema }) => sets.has(schema));
  const row = step && sets.get(step.schema)?.rows.get(keyOfStep(step));
  if (!step || !row?.isConfigured) return false;
  row.isConfigured = false;
  findings.add('moved', step.schema.name, { problem: 'breaks a rule', example: message });
  return true;
}

async function refusalsOf(
  root: Branch,
  check: CheckConfiguration,
): Promise<readonly NetconfError[]> {
  try {
    await check(root);
    return [];
  } catch (error) {
    const refusals = refusalsIn(error);
    if (!refusals) throw error;
    return refusals;
  }
}

/** The configuration, once every row that `check` refuses has become state. */
export async function settleConfiguration(
  sets: RowSets,
  { schema, check, findings }: { schema: Schema; check: CheckConfiguration; findings: Findings },
): Promise<Branch> {
  for (const set of sets.values()) settleRowStatus(set, findings);
  // Moving a row may leave others pointing nowhere, so this goes on until nothing is refused.
  for (;;) {
    const config = treeOf(sets.values(), 'config', emptyRoot(schema));
    const refusals = await refusalsOf(config, check);
    if (refusals.length === 0) return config;
    if (!refusals.map((refusal) => moveToState(refusal, sets, findings)).includes(true)) {
      const reason = printable(refusals[0]?.message ?? '');
      throw new InputError(
        `the models need configuration that no walk supplies: ${reason}; import without the --yang modules`,
      );
    }
  }
}
