// A small model, and plans over it.
import { repoPath } from '../../support/needs.js';

export const LAB_MODULE = repoPath('test', 'network', 'coordinator', 'lab.yang');

export const route = (name, more = '') =>
  `<lab xmlns="urn:lab"><route><name>${name}</name>${more}</route></lab>`;

/** Well typed, so that it is refused at prepare and no sooner. */
export const DANGLING_ROUTE = route('dangling', '<via>nowhere</via>');

export async function routesIn(client) {
  const { text } = await client.getConfig({ filter: '<lab xmlns="urn:lab"/>' });
  return Array.from(text.matchAll(/<name>(.*?)<\/name>/g), ([, name]) => name).sort();
}

/** Rejects while the device is locked, reserved, or waiting for a confirmation. */
export async function proveFree(client) {
  await client.lock();
  await client.unlock();
  return true;
}
