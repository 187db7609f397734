// Which nodes a filter tests, as opposed to selects. A change to any other node cannot alter
// whether its neighbours are selected, so an on-change subscription need not look at them.
import type { XmlElement } from '../../base/index.js';
import { roleOf } from '../../codec/index.js';
import { operandsOf, typeOf, type Expression, type Step } from '../../models/yang/index.js';

const DOWNWARD: readonly string[] = ['child', 'descendant', 'descendant-or-self', 'self'];
/** These look beyond their arguments. */
const FAR_REACHING: readonly string[] = ['position', 'last', 'current', 'deref', 'id', 'lang'];

/** The names of a subtree filter's content match nodes. */
export function namesTestedBySubtree(filter: XmlElement, names = new Set<string>()): Set<string> {
  for (const child of filter.children) {
    const role = roleOf(child);
    if (role === 'content-match') names.add(child.name);
    else if (role === 'containment') namesTestedBySubtree(child, names);
  }
  return names;
}

/** The names that predicates test; undefined if one looks outside its own node, or counts places. */
export function namesTestedByXPath(select: Expression): Set<string> | undefined {
  const names = new Set<string>();
  const isLocalPath = (path: Expression): boolean => {
    if (path.kind === 'union') return path.operands.every(isLocalPath);
    if (path.kind !== 'path' || typeof path.from !== 'string') return false;
    return path.steps.every(
      (step) =>
        DOWNWARD.includes(step.axis) &&
        step.predicates.every((it) => typeOf(it) !== 'number' && isLocalTest(it, step, names)),
    );
  };
  return isLocalPath(select) ? names : undefined;
}

function isLocalTest(test: Expression, at: Step, names: Set<string>): boolean {
  if (test.kind === 'filter') return false;
  if (test.kind === 'call' && (test.args.length === 0 || FAR_REACHING.includes(test.name))) {
    return test.name === 'true' || test.name === 'false';
  }
  if (test.kind !== 'path') return operandsOf(test).every((part) => isLocalTest(part, at, names));
  const isPlain = ({ axis, predicates }: Step) => DOWNWARD.includes(axis) && !predicates.length;
  if (test.from !== 'context' || !test.steps.every(isPlain)) return false;
  const first = test.steps.find(({ axis }) => axis !== 'self');
  const { test: tested } = first ?? at;
  if (tested.kind !== 'name' || (first && first.axis !== 'child')) return false;
  names.add(tested.name);
  return true;
}
