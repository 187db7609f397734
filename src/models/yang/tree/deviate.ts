import { quoted } from '../../../base/index.js';
import type { Problems } from '../problems.js';
import { all, first, isExtensionUse, type Statement } from '../syntax/statement.js';
import { describe, type Node } from './node.js';
import { changesFor, mayRepeat, replaceProperties } from './properties.js';

/** These have a value even when they are not written, so there is always one to replace. */
const IMPLICIT = ['config', 'mandatory', 'min-elements', 'max-elements'];

const CHANGEABLE = new Map([
  ['add', [...IMPLICIT, 'units', 'default', 'must', 'unique']],
  ['replace', [...IMPLICIT, 'units', 'default', 'type']],
  ['delete', ['units', 'default', 'must', 'unique']],
]);

/** RFC 7950 7.20.3. */
export function deviate(target: Node, deviation: Statement, problems: Problems): void {
  const deviates = all(deviation.children, 'deviate');
  for (const statement of deviates) {
    if (statement.argument === 'not-supported' && deviates.length > 1) {
      problems.warning(
        statement,
        'deviate not-supported must be the only deviate of its deviation',
      );
    }
    const changes = changesFor(target, statement, problems).filter((change) =>
      isChangeable(change, statement.argument, problems),
    );
    if (statement.argument === 'add') add(target, changes, problems);
    else if (statement.argument === 'replace') replace(target, changes, problems);
    else if (statement.argument === 'delete') remove(target, changes, problems);
    else target.supported = false;
  }
}

function isChangeable(change: Statement, kind: string, problems: Problems): boolean {
  if (isExtensionUse(change) || CHANGEABLE.get(kind)?.includes(change.keyword)) return true;
  // To add a type or to replace a must is not allowed, but it is plain what that would do.
  const isPlain = kind === 'add' || kind === 'replace';
  const message = `${change.keyword} is not allowed in deviate ${kind}`;
  problems.error(change, message, isPlain ? 'nothing' : 'deviation');
  return isPlain && problems.isLenient;
}

function add(target: Node, changes: readonly Statement[], problems: Problems): void {
  const fresh = changes.filter((change) => {
    const { keyword } = change;
    if (mayRepeat(target, keyword) || !first(target.properties, keyword)) return true;
    problems.error(
      change,
      `${describe(target)} already has ${keyword}; use deviate replace`,
      'nothing',
    );
    replaceProperties(target, [change]);
    return false;
  });
  target.properties = target.properties.concat(fresh);
}

function replace(target: Node, changes: readonly Statement[], problems: Problems): void {
  for (const change of changes) {
    const { keyword } = change;
    if (isExtensionUse(change) || IMPLICIT.includes(keyword)) continue;
    if (!first(target.properties, keyword)) {
      problems.error(
        change,
        `${describe(target)} has no ${keyword} to replace; use deviate add`,
        'nothing',
      );
    }
  }
  replaceProperties(target, changes);
}

function remove(target: Node, changes: readonly Statement[], problems: Problems): void {
  const textOf = ({ keyword, argument }: Statement): string => `${keyword} ${argument}`;
  const present = new Set(target.properties.map(textOf));
  for (const change of changes) {
    if (isExtensionUse(change) || present.has(textOf(change))) continue;
    const message = `${describe(target)} has no ${change.keyword} ${quoted(change.argument)} to delete`;
    problems.error(change, message, 'deviation');
  }
  const removed = new Set(changes.map(textOf));
  target.properties = target.properties.filter((property) => !removed.has(textOf(property)));
}
