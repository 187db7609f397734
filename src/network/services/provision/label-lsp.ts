import { HEAD } from '../owner.js';
import { IMPLICIT_NULL, type Entry } from '../routers/forwarding.js';
import type { Send } from '../routers/router.js';
import type { PlacedLsp } from './place-lsps.js';
import type { Sites } from './site.js';

function freeId(stem: string, own: readonly Entry[]): string {
  let number = 1;
  while (own.some(({ id }) => id === `${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/**
 * Gives an LSP its entry and label on each device, from the tail back. On a new path, an entry is
 * used again only if it does the right thing already, as where the old path and the new end alike,
 * or a run was cut short. So the old path is whole until the head end switches.
 *
 * Returns whether traffic that flows now has to be switched over.
 */
export function labelLsp(sites: Sites, { lsp, path, head, kept }: PlacedLsp): boolean {
  const stem = sites.owner.stem(lsp.name);
  const does = ({ out }: Entry, send: Send | undefined): boolean =>
    out && send
      ? sites.topology.edgeOf(send.edge.from.device, out) === send.edge &&
        (out.labels[0] ?? IMPLICIT_NULL) === send.label
      : !out && !send;
  let send: Send | undefined;
  let isSwitched = false;
  for (const [position, edge] of [...path.entries()].reverse()) {
    if (lsp.php && !send) {
      send = { edge, label: IMPLICIT_NULL };
      continue;
    }
    const site = sites.at(edge.to.device);
    const own = site.entriesOf(stem);
    const entry = kept
      ? kept[position]
      : own.find((one) => one.fault?.kind === 'break' || does(one, send));
    const id = entry?.id ?? freeId(stem, own);
    const inLabel = entry?.inLabel ?? site.labels.take(id);
    if (entry && !entry.fault && !does(entry, send)) isSwitched = true;
    site.wanted.hops.push({ lsp, id, inLabel, send });
    send = { edge, label: inLabel };
  }
  if (!send) throw new Error(`the path of ${lsp.name} has no link`);
  sites.at(lsp.from).wanted.heads.push({ lsp, id: `${stem}${HEAD}`, send, path });
  return !!head && (isSwitched || !does(head.entry, send));
}
