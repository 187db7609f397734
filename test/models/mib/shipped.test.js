import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { SERVED_MIBS, shippedFiles } from '../../../scripts/shipped-mibs.js';
import { acmeMib, table, translate } from '../../support/mibs.js';
import { needs, repoPath, sharedPath } from '../../support/needs.js';

const folder = repoPath('yang', 'mibs');
const paths = readdirSync(folder, { recursive: true }).filter(
  (path) => /\.(yang|json)$/.test(path) && !path.includes('lockstep-smi'),
);
const shipped = new Map(paths.map((path) => [path, readFileSync(`${folder}/${path}`, 'utf8')]));

test('yang/mibs is what `npm run generate-mibs` writes', needs('shared'), () => {
  const generated = shippedFiles(sharedPath('mibs', 'ietf'));
  assert.deepEqual([...shipped.keys()].sort(), [...generated.keys()].sort());
  for (const [path, text] of generated)
    assert.ok(shipped.get(path) === text, `${path} is out of date`);
});

test("the shipped modules hold none of the MIBs' prose", () => {
  for (const [path, text] of shipped) {
    if (!path.includes('-config'))
      assert.doesNotMatch(
        text,
        /^\s*(description|reference|contact|organization)\s|"prose"/m,
        path,
      );
  }
});

test("a user's MIB brings along exactly the shipped modules that it needs", () => {
  const body = table('a', 1, 'AUGMENTS { mplsTunnelEntry }', [['aValue', 'Integer32']]);
  const { modules } = translate(acmeMib(body, 'mplsTunnelEntry FROM MPLS-TE-STD-MIB'));
  const others = modules.filter(({ file }) => !file.startsWith('ACME'));
  assert.deepEqual(
    others.map(({ file }) => file),
    ['MPLS-TE-STD-MIB-config.yang', 'MPLS-TE-STD-MIB.yang'],
  );
  for (const { file, text } of others) assert.ok(text === shipped.get(file), file);
});

test(
  'yanglint accepts the shipped modules together, and each -config alone',
  needs('yanglint'),
  () => {
    const all = paths.filter((path) => !path.includes('/')).map((path) => `${folder}/${path}`);
    for (const files of [all, ...SERVED_MIBS.map((name) => [`${folder}/${name}-config.yang`])]) {
      execFileSync('yanglint', ['-p', folder, '-p', repoPath('yang', 'protocol'), ...files], {
        stdio: 'pipe',
      });
    }
  },
);
