import { childNamed, quoted } from '../../../base/index.js';
import { invalidParameter } from '../../../device/index.js';
import { HISTORY } from '../namespaces.js';
import type { NetconfSession } from '../session/session.js';
import { commentXml, operationOf } from '../wire/elements.js';
import type { Handler } from './exchange.js';

/** The number of the commit that lies `steps` commits before the latest. */
export async function commitBefore(steps: string, { onDevice }: NetconfSession): Promise<number> {
  const { commit } = await onDevice.request('lockstep-history:get-history', (request) =>
    request.read({ datastore: 'running', defaults: 'as-stored' }),
  );
  if (/^\s*\d+\s*$/.test(steps) && Number(steps) <= commit) return commit - Number(steps);
  throw invalidParameter(`cannot go back ${quoted(steps)} commits; there have been ${commit}`);
}

/** IOS XR's `roll-back-configuration-last`, which undoes the last `count` commits. */
export const rollBackLast: Handler = async (input, { session, perform }) => {
  const commit = await commitBefore(childNamed(input, 'count')?.text ?? '', session);
  const parameters = `<commit>${commit}</commit>${commentXml(childNamed(input, 'comment')?.text)}`;
  return perform(operationOf(`<rollback xmlns="${HISTORY}">${parameters}</rollback>`));
};
