import { elementsIn, type Edit } from '../../plan/edit.js';
import type { Plan } from '../../plan/plan.js';
import { checkedEdits } from '../../plan/planned-edits.js';
import type { DeviceView, Intent, Planner } from '../planner.js';
import type { Course, Job, Step } from './job.js';
import type { Participant } from './participant.js';
import type { Party } from './party.js';

/** Puts a device's own edits where a planner can read their result, if the device has such a place. */
export type Stager = (member: Participant, edits: readonly Edit[], party: Party) => Promise<void>;

type OwnEdits = ReadonlyMap<Participant, readonly Edit[]>;

const stageUnderLock: Stager = (member, edits, { signal }) =>
  member.stage(edits, { signal }, false);

function viewOf(member: Participant, party: Party): DeviceView {
  const { signal } = party;
  const { name, device, client, protocol } = member;
  const source = member.phase === 'editing' ? protocol.target : 'running';
  const read = async (filter: string) => (await client.getConfig({ source, filter, signal })).data;
  async function readUnedited(filter: string) {
    // Inside a transaction, running reads with the transaction's edits.
    const isHidden = member.phase === 'editing' && source === 'running';
    const reader = isHidden ? await party.secondSession(member) : client;
    try {
      return (await reader.getConfig({ filter, signal })).data;
    } finally {
      if (isHidden) reader.destroy();
    }
  }
  return { name, device, client, read, readUnedited };
}

async function consult(planner: Planner, party: Party, own: OwnEdits, stage: Stager) {
  const { members } = party;
  await party.each([...own.keys()], (member) => stage(member, own.get(member) ?? [], party));
  const intent = await planner(members.map((member) => viewOf(member, party)));
  await party.each(members, (member) => member.discard());
  party.warnings.push(...(intent.warnings ?? []));
  return intent;
}

function courseOf({ stages, main = 0 }: Intent, party: Party, own: OwnEdits): Course {
  const all = stages.length > 0 ? stages : [{ label: 'edits', edits: new Map<string, string[]>() }];
  const mainIndex = Math.min(Math.max(main, 0), all.length - 1);
  const steps = all.map(({ label, edits }, index): Step => {
    const entries = party.members.map((member): [Participant, Edit[]] => {
      const planned = edits.get(member.name) ?? [];
      const parsed = planned.map((xml) => ({ xml, elements: Array.from(elementsIn(xml, false)) }));
      return [member, [...((index === mainIndex && own.get(member)) || []), ...parsed]];
    });
    return { label, edits: new Map(entries.filter(([, list]) => list.length > 0)) };
  });
  return { steps, main: mainIndex };
}

/** With links alone, the planner only warns of edits that break an LSP. */
export function plannerOf(plan: Plan): Planner | undefined {
  const { links, lsps, pseudowires, vrfs } = plan;
  if (!(links ?? lsps ?? pseudowires ?? vrfs)) return undefined;
  return async (views) => {
    const { servicePlanner } = await import('../../services/service-planner.js');
    return servicePlanner(plan)(views);
  };
}

/** Applying a plan: its edits, and those that its services need. Throws for a bad plan. */
export function planJob(plan: Plan, stage = stageUnderLock, planner = plannerOf(plan)): Job {
  const editsOf = checkedEdits(plan);
  const typed = new WeakMap<Participant, Edit[]>();
  return {
    plan,
    async warmUp(member) {
      const edits: Edit[] = [];
      for (const edit of editsOf(member.device)) edits.push(await member.reader.asXml(edit));
      await member.reader.learn(...edits.map(({ xml }) => xml));
      if (edits.length > 0) typed.set(member, edits);
    },
    async course(party) {
      const editing = party.members.filter((member) => typed.has(member));
      const own = new Map(editing.map((member) => [member, typed.get(member) ?? []]));
      return courseOf(
        planner ? await consult(planner, party, own, stage) : { stages: [] },
        party,
        own,
      );
    },
  };
}
