import type { Problems } from '../problems.js';
import { YANG_1_1 } from '../syntax/grammar.js';
import { isExtensionUse, type Statement } from '../syntax/statement.js';
import { describe, type Node } from './node.js';

/** The substatements of a `refine` or `deviate` that suit `target`. The others are errors. */
export function changesFor(target: Node, change: Statement, problems: Problems): Statement[] {
  problems.spend(change, target.properties.length);
  const loss = change.keyword === 'deviate' ? 'deviation' : 'constraint';
  return change.children.filter((property) => {
    const suits = isExtensionUse(property) || YANG_1_1.get(target.keyword)?.has(property.keyword);
    if (!suits)
      problems.error(property, `${describe(target)} cannot have ${property.keyword}`, loss);
    return suits;
  });
}

export function mayRepeat(target: Node, keyword: string): boolean {
  return YANG_1_1.get(target.keyword)?.get(keyword)?.repeats ?? true;
}

/** Gives `target` these properties in place of those that it has with the same keywords. */
export function replaceProperties(target: Node, changes: readonly Statement[]): void {
  const keywords = new Set(changes.map(({ keyword }) => keyword));
  target.properties = target.properties
    .filter(({ keyword }) => !keywords.has(keyword))
    .concat(changes);
}

/** RFC 7950 7.13.2. */
export function refine(target: Node, statement: Statement, problems: Problems): void {
  const changes = changesFor(target, statement, problems);
  const adds = ({ keyword }: Statement): boolean => keyword === 'must' || keyword === 'if-feature';
  const replacements = changes.filter((change) => !adds(change));
  replaceProperties(target, replacements);
  target.properties = target.properties.concat(changes.filter(adds));
}
