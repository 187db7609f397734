import { NetconfError, refusalsIn, type Edit } from '../../../data/index.js';
import type { Request } from '../../../device/index.js';
import type { ServerContext } from '../session/session.js';
import type { Reply } from '../wire/reply.js';

/** An edit named a node that is not there. A broken constraint has an app-tag as well. */
export function isMissingNode({ tag, details }: NetconfError): boolean {
  return tag === 'data-missing' && details.appTag === undefined;
}

/** Resolves to the missing nodes, if they are all that was wrong. */
async function missingIn(attempt: Promise<unknown>): Promise<readonly NetconfError[]> {
  try {
    await attempt;
    return [];
  } catch (error) {
    const refusals = refusalsIn(error);
    if (!refusals?.every(isMissingNode)) throw error;
    return refusals;
  }
}

/**
 * Edits the candidate, and skips the missing nodes that the edit names. Any other fault still
 * refuses the whole edit. Resolves to what was skipped.
 */
export async function editPastMissingNodes(
  request: Request,
  read: (continueOnError: boolean) => Promise<Edit>,
): Promise<readonly NetconfError[]> {
  if ((await missingIn(request.edit('candidate', [await read(false)]))).length === 0) return [];
  const lenient = [await read(true)];
  await missingIn(request.edit('candidate', lenient, { testOnly: true }));
  return missingIn(request.edit('candidate', lenient));
}

/** `<ok/>`, with the personality's warning for each node that was skipped. */
export function missingNodeReply(
  skipped: readonly NetconfError[],
  { personality, limits }: ServerContext,
): Reply | undefined {
  if (skipped.length === 0) return undefined;
  const warnings = skipped.slice(0, limits.maxErrorsPerReply).map(({ tag, message, details }) => {
    return new NetconfError(tag, personality.missingNodeWarning ?? message, details);
  });
  return { kind: 'warned', warnings };
}
