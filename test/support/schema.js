import { loadSchema, readModuleSources } from '../../dist/models/yang/load-schema.js';
import { repoPath } from './needs.js';

const shipped = (folder) => readModuleSources(repoPath('yang', folder));

/** The schema of these module texts, which may import the shipped protocol modules. */
export function schemaOf(...yangTexts) {
  const sources = yangTexts.map((text, index) => ({ file: `module-${index + 1}.yang`, text }));
  return loadSchema({ sources, searchPaths: [repoPath('yang', 'protocol')] });
}

/** The schema of all that the server ships, and of any further module texts. */
export function shippedSchema(...yangTexts) {
  const extra = yangTexts.map((text, index) => ({ file: `module-${index + 1}.yang`, text }));
  return loadSchema({
    sources: [...shipped('protocol'), ...shipped('lockstep'), ...shipped('mibs'), ...extra],
    searchPaths: [repoPath('yang', 'mibs', 'imports')],
  });
}
