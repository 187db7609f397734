import { groupBy } from '../../../base/index.js';
import type { Intent } from '../../coordinator/planner.js';
import { HEAD, stemOf } from '../owner.js';
import type { Router } from '../routers/router.js';
import type { RowChange } from '../rows/rows.js';
import type { Site } from './site.js';

const STAGES = ['build the new paths', 'switch over', 'remove the old paths'];
const [BUILD, SWITCH, TIDY] = [0, 1, 2];

export interface DeviceChange {
  readonly site: Site;
  readonly router: Router;
  readonly changes: readonly RowChange[];
  /** One of the plan's edits has `replace`. They are made in the stage that switches over. */
  readonly isReplaced: boolean;
}

/** Tells the stage of each change. `moving` has the stems of the LSPs that are switched over. */
function stageChooser({ site, router }: DeviceChange, moving: ReadonlySet<string>) {
  const wanted = new Set(site.wanted.hops.map(({ id }) => id));
  return (change: RowChange): number => {
    const id = router.entryIdOf(change) ?? '';
    const stem = stemOf(id);
    if (!moving.has(stem) || id === `${stem}${HEAD}`) return SWITCH;
    const held = site.entriesOf(stem).find((entry) => entry.id === id);
    if (!wanted.has(id)) return held ? TIDY : SWITCH;
    // An entry that forwards nothing now can be mended early without harm.
    return held && !held.fault ? SWITCH : BUILD;
  };
}

/** Make before break: new entries come first, then the head ends, and old entries go last. */
export function inStages(
  devices: readonly DeviceChange[],
  moving: ReadonlySet<string>,
): Pick<Intent, 'stages' | 'main'> {
  const stages = STAGES.map((label) => ({ label, edits: new Map<string, string[]>() }));
  for (const device of devices) {
    const byStage = groupBy(device.changes, stageChooser(device, moving));
    if (device.isReplaced && byStage.has(BUILD)) {
      // That edit may remove what was built, so it is written again behind it.
      const built = byStage.get(BUILD)?.filter(({ before }) => !before) ?? [];
      byStage.set(SWITCH, [...built, ...(byStage.get(SWITCH) ?? [])]);
    }
    let earlier: RowChange[] = [];
    stages.forEach(({ edits }, stage) => {
      const changes = byStage.get(stage);
      if (!changes) return;
      edits.set(device.site.name, [device.router.editFor(changes, earlier)]);
      earlier = earlier.concat(changes);
    });
  }
  return moving.size > 0 ? { stages, main: SWITCH } : { stages: stages.slice(SWITCH, TIDY) };
}
