import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { loadSchema, readModuleSources } from '../../../dist/models/yang/load-schema.js';
import { parseStatements } from '../../../dist/models/yang/syntax/parse-statements.js';
import { needs, repoPath, sharedPath } from '../../support/needs.js';
import { moduleText } from './modules.js';
import { structureOf, treeLines } from './tree-lines.js';

const PROTOCOL = repoPath('yang', 'protocol');
const WITH_ORIGINALS = `ietf-netconf ietf-netconf-with-defaults ietf-netconf-monitoring
  ietf-netconf-acm ietf-netconf-nmda ietf-netconf-notifications ietf-yang-library ietf-datastores
  ietf-origin ietf-yang-types ietf-inet-types ietf-yang-metadata ietf-yang-smiv2
  tailf-netconf-transactions tailf-netconf-inactive`.split(/\s+/);

function sourcesIn(folder) {
  const sources = readModuleSources(folder, { subfolders: true });
  return WITH_ORIGINALS.map((name) =>
    sources.find(({ file }) => basename(file).split(/[@.]/)[0] === name),
  );
}

const statementsOf = ({ text, file }, keyword) =>
  parseStatements(text, file)[0].children.filter((statement) => statement.keyword === keyword);

/** A module that puts each typedef and grouping of `sources` into the tree, where it can be compared. */
function userOf(sources) {
  const parts = sources.flatMap((source, index) => [
    `import ${WITH_ORIGINALS[index]} { prefix p${index}; }`,
    ...statementsOf(source, 'typedef').map(
      ({ argument }) => `leaf t${index}-${argument} { type p${index}:${argument}; }`,
    ),
    // The leafref in this one needs the list around it, which another grouping has.
    ...statementsOf(source, 'grouping')
      .filter(({ argument }) => argument !== 'module-implementation-parameters')
      .map(({ argument }) => `container g${index}-${argument} { uses p${index}:${argument}; }`),
  ]);
  return { file: 'user.yang', text: moduleText('user', parts.join('\n')) };
}

test('the protocol modules have the trees of their originals', needs('shared'), () => {
  const originals = sourcesIn(sharedPath('yang'));
  const treeOf = (sources, features) =>
    treeLines(loadSchema({ sources: [...sources, userOf(originals)], features }).root);
  const none = WITH_ORIGINALS.map((name) => [name, []]);
  const eachAlone = originals.flatMap((source, index) =>
    statementsOf(source, 'feature').map(({ argument }) => {
      const chosen = argument === 'confirmed-commit' ? ['candidate', argument] : [argument];
      return [...none, [WITH_ORIGINALS[index], chosen]];
    }),
  );
  const shipped = sourcesIn(PROTOCOL);
  for (const choice of [[], none, ...eachAlone]) {
    assert.deepEqual(treeOf(shipped, new Map(choice)), treeOf(originals, new Map(choice)));
  }
  assert.ok(treeOf(shipped).length > 300);
});

test('and their headers, features, identities and extensions', needs('shared'), () => {
  const factsOf = (sources) => {
    const schema = loadSchema({ sources });
    return sources.map((source, index) => {
      const { namespace, prefix, revision, yangVersion, features, identities, extensions } =
        schema.moduleNamed.get(WITH_ORIGINALS[index]);
      const defined = statementsOf(source, 'extension').map(({ argument, children }) => [
        argument,
        children.find(({ keyword }) => keyword === 'argument')?.argument,
      ]);
      return structureOf([
        namespace,
        prefix,
        revision,
        yangVersion,
        features,
        identities,
        extensions,
        defined,
      ]);
    });
  };
  assert.deepEqual(factsOf(sourcesIn(PROTOCOL)), factsOf(sourcesIn(sharedPath('yang'))));
});

test('yanglint accepts every module under yang/', needs('yanglint'), () => {
  const files = readModuleSources(repoPath('yang'), { subfolders: true }).map(({ file }) => file);
  const { status, stderr } = spawnSync('yanglint', ['-p', repoPath('yang'), ...files], {
    encoding: 'utf8',
  });
  assert.equal(status, 0, stderr);
});

test('the shipped modules compile without a warning', () => {
  const warnings = [];
  const sources = readModuleSources(repoPath('yang'), { subfolders: true });
  assert.equal(
    loadSchema({ sources, warn: (warning) => warnings.push(warning) }).modules.length,
    sources.length,
  );
  assert.deepEqual(warnings, []);
});

test('the published modules compile, by folder and all together', needs('shared'), () => {
  for (const folder of ['', ...readdirSync(sharedPath('yang'))]) {
    const sources = readModuleSources(sharedPath('yang', folder), { subfolders: true });
    const { modules } = loadSchema({ sources, searchPaths: [sharedPath('yang')] });
    const compiled = modules
      .flatMap((module) => [module, ...module.submodules])
      .map(({ text }) => text);
    assert.deepEqual(
      sources.filter(({ text }) => !compiled.includes(text)),
      [],
    );
  }
});
