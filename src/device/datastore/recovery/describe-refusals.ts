import { formatPath, refusalsIn } from '../../../data/index.js';
import { printable } from '../../../base/index.js';

/** One line for each refusal in `thrown`, for a person. Anything else is thrown again. */
export function describeRefusals(thrown: unknown): string[] {
  const refusals = refusalsIn(thrown);
  if (!refusals) throw thrown;
  return refusals.map(({ message, details: { path } }) =>
    printable(path?.length ? `${formatPath(path)}: ${message}` : message),
  );
}
