import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { constants, existsSync } from 'node:fs';
import { test } from 'node:test';
import { skipUnless } from '../support/needs.js';
import { LOCKSTEP } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

// As a CI job does it: the server's log and all later commands write to one pipe.
const JOB = `{
  exec 3< <(exec "$0" "$1" serve --no-mpls --port 0)
  read -r line <&3
  grep flags /proc/self/fdinfo/2
  kill $!
} 2>&1 | cat`;

test(
  'a server leaves a pipe that it shares blocking, as Ansible demands',
  skipUnless(existsSync('/proc/self/fdinfo'), 'Linux'),
  () => {
    const options = { cwd: temporaryFolder(), env: { PATH: process.env.PATH }, encoding: 'utf8' };
    const printed = execFileSync('bash', ['-c', JOB, process.execPath, LOCKSTEP], options);
    assert.match(printed, /stopping on SIGTERM/);
    const [, flags] = /^flags:\s*(\d+)/m.exec(printed);
    assert.equal(parseInt(flags, 8) & constants.O_NONBLOCK, 0);
  },
);
