// What lets a later reading of a device tell whether it has a change.
import { createHash } from 'node:crypto';
import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import { contentMatch } from '../../changes/filters.js';
import { element } from '../../client/requests.js';
import { hasChildren, isBlank, type XmlElement } from '../../../base/index.js';
import type { Edit } from '../../plan/edit.js';
import type { Outcome } from '../results.js';

const SAMPLED_CHILDREN = 4;
const LONGEST_SAMPLE = 2048;

/** Digests of what a subtree filter selects without the change, and with it. */
export interface Probe {
  readonly filter: string;
  readonly before: string;
  readonly after: string;
}

/** It ignores order, which a device need not keep through a commit or a restart. */
export function digestOf(elements: Iterable<XmlElement>): string {
  const parts = Array.from(elements, (it) => {
    return JSON.stringify([
      it.namespace,
      it.name,
      hasChildren(it) ? [digestOf(it.children)] : it.text,
    ]);
  });
  const hash = createHash('sha256');
  for (const part of parts.sort()) hash.update(part);
  return hash.digest('base64');
}

/** A first leaf is a list's key, or else a value that the edit sets; either narrows the filter. */
function sampleOf({ name, namespace, children }: XmlElement): string {
  const content: string[] = [];
  for (const child of children) {
    if (content.length === 0 && !hasChildren(child) && !isBlank(child.text)) {
      return element(name, contentMatch(child), namespace);
    }
    if (content.push(sampleOf(child)) === SAMPLED_CHILDREN) break;
  }
  return element(name, content.join(''), namespace);
}

/** Selects a few of the nodes that the edits name. A commit is atomic, so they speak for all. */
export function sampleFilter(edits: readonly Edit[]): string {
  const roots = edits.flatMap(({ elements }) => elements);
  return [...new Set(roots.slice(0, SAMPLED_CHILDREN).map(sampleOf))].join('');
}

/** Whether a narrow filter names a few list entries and selects nothing else, so that it is a sample. */
export function isOwnSample(narrow: string): boolean {
  return narrow.length <= LONGEST_SAMPLE && !narrow.includes('/>');
}

/** What the running configuration shows, by the first probe that can tell. */
export async function readBack(
  client: Client,
  probes: readonly Probe[],
  wait: WaitOptions = {},
): Promise<Outcome> {
  for (const { filter, before, after } of probes.filter((it) => it.before !== it.after)) {
    const now = digestOf((await client.getConfig({ ...wait, filter })).data);
    if (now === after) return 'applied';
    if (now === before) return 'not-applied';
  }
  return 'unknown';
}
