// Conditions that cannot mean what their authors meant. A lenient load drops them.
import { quoted, type Mutable } from '../../../base/index.js';
import type { Problems } from '../problems.js';
import type { BranchSchema, ChoiceSchema, DataSchema, When, XPath } from '../schema.js';
import { reachOfWhen, readsGuarded } from '../xpath/guarded-nodes.js';
import { Reach } from '../xpath/reach.js';

/** Checks the `when`s and `must`s of the children of `parent`. */
export function checkConditions(parent: BranchSchema, problems: Problems): void {
  /** Whether the condition stays. */
  function report(keyword: string, { text, position }: XPath, fault: string | undefined): boolean {
    if (fault === undefined) return true;
    const message = `${keyword} ${quoted(text)} ${fault}`;
    if (problems.isLenient) problems.error(position, message);
    else problems.warning(position, message);
    return !problems.isLenient;
  }

  const dropped = new Set<When>();
  const judged = new Set<When>();
  for (const child of parent.children as Mutable<DataSchema>[]) {
    for (const when of child.when) {
      if (judged.size === judged.add(when).size) continue;
      const reach = reachOfWhen(when, parent);
      if (!report('when', when.xpath, faultOfWhen(when, child, reach))) dropped.add(when);
      else warnOfCircle(when, reach, problems);
    }
    if (!child.config || child.must.length === 0) continue;
    child.must = child.must.filter(({ xpath }) =>
      report('must', xpath, stateIn(new Reach(xpath, child))),
    );
  }
  if (dropped.size === 0) return;
  for (const guarded of [...parent.children, ...parent.choices]) {
    const open = guarded as Mutable<DataSchema | ChoiceSchema>;
    open.lostWhen ||= open.when.some((when) => dropped.has(when));
    open.when = open.when.filter((when) => !dropped.has(when));
  }
}

function faultOfWhen(when: When, owner: DataSchema, reach: Reach): string | undefined {
  if (readsGuarded(when, owner.parent, reach) === 'yes') {
    return 'reads the node that it guards, which it cannot see (RFC 7950 7.21.5)';
  }
  return owner.config ? stateIn(reach) : undefined;
}

/** RFC 7950 7.21.5 forbids a circle, but makers use one to say "either this or that". */
function warnOfCircle(when: When, { entered }: Reach, problems: Problems): void {
  const other = [...entered].find((node) => dependsOn(node, when, new Set([when])));
  if (!other) return;
  const { text, position } = when.xpath;
  problems.warning(position, `when ${quoted(text)} and that of ${other.name} depend on each other`);
}

function dependsOn(node: DataSchema, wanted: When, seen: Set<When>): boolean {
  return node.when.some((when) => {
    if (seen.size === seen.add(when).size) return false;
    const { entered } = reachOfWhen(when, node.parent);
    return [...entered].some((next) => next.when.includes(wanted) || dependsOn(next, wanted, seen));
  });
}

/** The constraints of configuration see configuration only (RFC 7950 6.4.1). */
function stateIn({ entered }: Reach): string | undefined {
  const state = [...entered].find(({ config }) => !config);
  return state && `reads ${state.name}, which is state and so is never there for it`;
}
