import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { Validator } from '../../../dist/data/validate/validator.js';
import { needs } from '../../support/needs.js';
import { schemaOf } from '../../support/schema.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { CASES, IDENTITIES } from './cases.js';
import { inTop, moduleOf, outcomeOf, rootOf, summaryOf } from './support.js';

for (const [kind, { model, documents }] of Object.entries(CASES)) {
  const text = moduleOf(model, IDENTITIES);

  test(`${kind}: each document gets its errors`, () => {
    const schema = schemaOf(text);
    for (const [xml, ...expected] of documents) {
      const { errors } = outcomeOf(new Validator(schema).validateAll(rootOf(schema, inTop(xml))));
      assert.deepEqual(errors.map(summaryOf), expected, xml);
    }
  });

  test(`${kind}: yanglint gives the same verdicts`, needs('yanglint'), () => {
    for (const [xml, ...expected] of documents) {
      const cwd = temporaryFolder({ 't.yang': text, 'd.xml': inTop(xml) });
      const { status, stderr } = spawnSync('yanglint', ['-t', 'config', 't.yang', 'd.xml'], {
        cwd,
      });
      assert.doesNotMatch(String(stderr), /Parsing schema|Processing schema/);
      assert.equal(status === 0, expected.length === 0, `${xml}\n${stderr}`);
    }
  });
}
