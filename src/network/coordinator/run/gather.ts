import type { Client } from '../../client/client.js';
import { secretsOf } from '../../plan/credentials.js';
import { dial } from './dial.js';
import type { Edit } from '../../plan/edit.js';
import { identityOf, lockAll } from './lock-all.js';
import { Participant } from './participant.js';
import { Stopped, type Party } from './party.js';
import { addressesOf, nameOf, userOf, type PlanDevice } from '../../plan/plan.js';
import { chooseProtocol } from '../protocols/choose-protocol.js';

export type EditsOf = (device: PlanDevice) => readonly Edit[];

function connectTo(device: PlanDevice, { plan, signal, timing }: Party): Promise<Client> {
  const { password, hostKey } = device;
  const secrets = secretsOf(device, password);
  const { knownHosts, acceptNewHostKeys } = plan;
  const options = { ...secrets, user: userOf(device), hostKey, knownHosts, acceptNewHostKeys };
  return dial(addressesOf(device), { ...options, signal }, timing);
}

async function connectAll(party: Party, editsOf: EditsOf): Promise<void> {
  const devices = party.plan.devices.map((device) => ({ name: nameOf(device), device }));
  const members = await party.each(devices, async ({ device }) => {
    const client = await connectTo(device, party);
    try {
      const member = new Participant(device, editsOf(device), client, chooseProtocol(client));
      party.members.push(member);
      return member;
    } catch (error) {
      await client.close();
      throw error;
    }
  });
  // They have joined in the order of their answers; reports follow the plan's.
  members.forEach((member, index) => (party.members[index] = member));
}

function refuseTwins({ members }: Party): void {
  const names = new Map<string, string>();
  for (const member of members) {
    const twin = names.get(identityOf(member));
    if (twin !== undefined) {
      throw new Stopped(
        `${twin} and ${member.name} are one device; list it once, with all its edits`,
      );
    }
    names.set(identityOf(member), member.name);
  }
}

/** Connects to every device, locks it and sends its edits. Nothing is live or logged yet. */
export async function gather(party: Party, editsOf: EditsOf, wantsDiff: boolean): Promise<void> {
  await connectAll(party, editsOf);
  refuseTwins(party);
  const devices = party.members.map(({ name, protocol, client }) => {
    return { name, protocol: protocol.name, guarantee: protocol.guarantee(client) };
  });
  party.tell({ type: 'protocols', devices });
  await lockAll(party);
  await party.each(party.members, async (member) => {
    await member.stage({ signal: party.signal }, wantsDiff);
    party.tell({ type: 'staged', device: member.name });
  });
}
