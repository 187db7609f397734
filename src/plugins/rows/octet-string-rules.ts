import { parseOctets } from '../../models/yang/values/display-hint.js';
import { keptArgument, smiArgument } from '../../models/mib/oid/smi-extensions.js';
import type { Rule } from '../../device/plugin/api.js';
import { quoted } from '../../base/text/printable.js';
import { schemaPath } from '../../models/yang/lookup.js';
import type { LeafSchema } from '../../models/yang/schema.js';
import { leavesOf, nameOf, type Holder } from './mib-nodes.js';

function ruleFor(holder: Holder, leaf: LeafSchema, hint: string): Rule {
  const name = nameOf(leaf);
  const size = keptArgument(leaf, 'size') ?? '0..65535';
  const ranges = size.split('|').map((range) => range.split('..').map(Number));
  const faultOf = (text: string): string | undefined => {
    const length = parseOctets(hint, text)?.length;
    if (length === undefined) return `does not have the form of its DISPLAY-HINT, "${hint}"`;
    const fits = ranges.some(([least = 0, most = least]) => length >= least && length <= most);
    return fits
      ? undefined
      : `has a size of ${length} in octets by the DISPLAY-HINT "${hint}", but its SIZE is ${size}`;
  };
  return {
    on: schemaPath(holder),
    check({ after: row }, { veto }) {
      const text = row?.text(name);
      const fault = text === undefined ? undefined : faultOf(text);
      if (text === undefined || fault === undefined) return;
      veto(`${leaf.name} ${quoted(text)} ${fault}; correct the value`, {
        at: row,
        leaf: name,
        tag: 'invalid-value',
      });
    },
  };
}

/** Text that stands for an OCTET STRING must give one of its SIZE; YANG counts only characters. */
export function octetStringRules(holder: Holder): Rule[] {
  return leavesOf(holder).flatMap((leaf) => {
    const hint = smiArgument(leaf, 'display-hint');
    return hint !== undefined && leaf.type.kind === 'string' ? [ruleFor(holder, leaf, hint)] : [];
  });
}
