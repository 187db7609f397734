// A model small enough for tests of everything around the data.
import { join } from 'node:path';
import { temporaryFolder } from './temporary-folder.js';

const NOTES = `module notes {
  yang-version 1.1; namespace "urn:notes"; prefix n;
  feature stars;
  container notes {
    list note {
      key name;
      leaf name { type string; }
      leaf text { type string; }
      leaf stars { if-feature stars; type uint8; must ". <= 5"; }
    }
    leaf readers { config false; type uint32; }
  }
}`;

export const NOTES_YANG = join(temporaryFolder({ 'notes.yang': NOTES }), 'notes.yang');
export const NOTES_MODELS = { yang: [NOTES_YANG], mpls: false };
export const NOTES_FLAGS = ['--yang', NOTES_YANG, '--no-mpls'];

export const inNotes = (content) => `<notes xmlns="urn:notes">${content}</notes>`;
export const note = (name, content = '') => inNotes(`<note><name>${name}</name>${content}</note>`);

export async function noteNames(client, source = 'running') {
  const { text } = await client.getConfig({ source });
  return [...text.matchAll(/<name>(.*?)<\/name>/gs)].map(([, name]) => name);
}

/** Leaves the edit prepared under `id`. */
export async function prepareNamed(client, id, edit) {
  await client.startTransaction();
  await client.editConfig(edit);
  await client.prepareTransaction({ id });
}
