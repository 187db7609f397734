import type { CaseSchema, ChoiceSchema } from '../../models/yang/index.js';
import { isShown, type RevealedBranch } from './inactive.js';

/** The cases of `choice` that have active nodes in `branch`; at most one in a sound tree. */
export function casesIn(branch: RevealedBranch, choice: ChoiceSchema): CaseSchema[] {
  return choice.cases.filter(({ nodes }) => nodes.some((node) => isShown(branch, node)));
}

/** The cases that `branch` had `before`, and that must make way for another (RFC 7950 7.9). */
export function displacedCases(branch: RevealedBranch, before: RevealedBranch): CaseSchema[] {
  return branch.schema.choices.flatMap((choice) => {
    const present = casesIn(branch, choice);
    return present.length < 2 ? [] : casesIn(before, choice).filter((old) => present.includes(old));
  });
}
