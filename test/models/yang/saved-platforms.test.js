// A hello or YANG library for --like, as people save it from a terminal or a script.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { readPlatform } from '../../../dist/models/yang/platform/read-platform.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const URI = 'urn:site?module=site&revision=2024-03-01&features=ntp';
const HELLO = `<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities>
<capability>${URI.replaceAll('&', '&amp;')}</capability>
</capabilities></hello>`;
const LIBRARY = `<rpc-reply><data><modules-state><module><name>site</name>
<revision>2024-03-01</revision><feature>ntp</feature></module></modules-state></data></rpc-reply>`;
const JSON_LIBRARY = `{"ietf-yang-library:modules-state": {"module":
[{"name": "site", "revision": "2024-03-01", "feature": ["ntp"]}]}}`;
const inChunks = (...parts) => `${parts.map((it) => `\n#${it.length}\n${it}`).join('')}\n##\n`;

const read = (text) => readPlatform(join(temporaryFolder({ saved: text }), 'saved'));

for (const [how, text] of Object.entries({
  'a hello between a banner and a prompt': `Ask <noc@example.net>\nPassword: ${HELLO}]]>]]>\n$ `,
  'a hello before a last word from ssh': `${HELLO}]]>]]>Connection to r1 closed.\n`,
  'a hello in a Markdown fence': `\`\`\`xml\n${HELLO}\n\`\`\`\n`,
  'a library in two chunks': inChunks(LIBRARY.slice(0, 30), LIBRARY.slice(30)),
  'a hello and then a library in chunks': `${HELLO}]]>]]>${inChunks(LIBRARY)}`,
  'JSON after HTTP headers': `HTTP/1.1 200 OK\r\nServer: x\r\n\r\n${JSON_LIBRARY}\n$ `,
  "Ansible's list of capabilities": JSON.stringify({ server_capabilities: [URI] }),
  "Python's list of capabilities": `>>> list(m.server_capabilities)\n['${URI}']`,
  "Python's set of capabilities": `{'${URI}'}`,
})) {
  test(`--like reads ${how}`, () => {
    assert.deepEqual(read(text).modules, [
      { name: 'site', revision: '2024-03-01', implemented: true, features: ['ntp'] },
    ]);
  });
}

test('a saved file that is damaged is refused, with the line', () => {
  assert.throws(() => read(`Welcome\n${HELLO.replace('</hello>', '')}`), /saved:\d: .*hello/);
  assert.throws(() => read(JSON_LIBRARY.replace('"ntp"', '"ntp",')), /saved:2: .*comma/);
});
