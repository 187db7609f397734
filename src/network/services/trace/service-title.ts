import type { ServiceTrace } from './results.js';

const KINDS = { lsp: 'LSP', pseudowire: 'pseudowire', vrf: 'VRF' };

/** Such as `LSP east from pe1 to pe2`. */
export function serviceTitle({ kind, name, from, to }: ServiceTrace): string {
  // A service without a name is called after its row, such as `tunnel 20`.
  const subject = name.startsWith(`${KINDS[kind]} `) ? name : `${KINDS[kind]} ${name}`;
  return `${subject} from ${from}${to === undefined ? '' : ` to ${to}`}`;
}
