import assert from 'node:assert/strict';
import { test } from 'node:test';
import { play as playWith } from '../support/ansible.js';
import { needs } from '../support/needs.js';
import { connectTo, startDevice } from '../support/server.js';

const play = ({ port }, ...flags) =>
  playWith(['-i', 'inventory.yml', 'playbook.yml', ...flags], { ansible_port: port });

test(
  'the example playbook checks, changes, then changes nothing',
  needs('ansible-playbook'),
  async (t) => {
    const server = await startDevice(t);
    const client = await connectTo(server);
    t.after(() => client.close());

    const checked = await play(server, '--check', '--diff');
    assert.match(checked, /^\+.*<mplsInSegmentLabel>/m);
    assert.match(checked, /changed=1/);
    assert.doesNotMatch((await client.getConfig()).text, /mplsXCEntry/);

    const applied = await play(server);
    assert.match(applied, /changed=1/);
    assert.match(applied, /"cross-connects": \[\s*"up"/);

    const repeated = await play(server);
    assert.match(repeated, /changed=0/);
    assert.match(repeated, /"latest-commit": \[\s*"1"/);
  },
);
