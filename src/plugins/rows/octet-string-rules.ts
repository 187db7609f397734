import type { Rule, SchemaNode } from '../../device/plugin/api.js';
import { keptArgument, leavesOf, nameOf, smiArgument } from './mib-nodes.js';

const LONGEST_SHOWN = 80;

function ruleFor(holder: SchemaNode, leaf: SchemaNode, hint: string): Rule {
  const name = nameOf(leaf);
  const size = keptArgument(leaf, 'size') ?? '0..65535';
  const ranges = size.split('|').map((range) => range.split('..').map(Number));
  const faultOf = (length: number | undefined): string | undefined => {
    if (length === undefined) return `does not have the form of its DISPLAY-HINT, "${hint}"`;
    const fits = ranges.some(([least = 0, most = least]) => length >= least && length <= most);
    return fits
      ? undefined
      : `has a size of ${length} in octets by the DISPLAY-HINT "${hint}", but its SIZE is ${size}`;
  };
  return {
    on: holder.path,
    check({ after: row }, { veto }) {
      const text = row?.text(name);
      const fault = text === undefined ? undefined : faultOf(row?.octets(name)?.length);
      if (text === undefined || fault === undefined) return;
      veto(
        `${leaf.name} ${JSON.stringify(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text)} ${fault}; correct the value`,
        {
          at: row,
          leaf: name,
          tag: 'invalid-value',
        },
      );
    },
  };
}

/** Text that stands for an OCTET STRING must give one of its SIZE; YANG counts only characters. */
export function octetStringRules(holder: SchemaNode): Rule[] {
  return leavesOf(holder).flatMap((leaf) => {
    const hint = smiArgument(leaf, 'display-hint');
    return hint !== undefined && leaf.type?.kind === 'string' ? [ruleFor(holder, leaf, hint)] : [];
  });
}
