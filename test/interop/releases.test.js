// Makers' releases, unchanged, through ncclient. The long form tries every platform file.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { findNcclientPython } from '../../scripts/install-ncclient.js';
import { needs, repoPath, skipUnless } from '../support/needs.js';
import { releaseFolder } from '../support/releases.js';
import { PASSWORD, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const CISCO = 'http://cisco.com/ns/yang';
const NOKIA = 'urn:nokia.com:srlinux';

const XR = [
  `<hostname xmlns="${CISCO}/Cisco-IOS-XR-um-hostname-cfg">
     <system-network-name>edge-1</system-network-name></hostname>`,
  `<interfaces xmlns="${CISCO}/Cisco-IOS-XR-um-interface-cfg"><interface>
     <interface-name>Loopback7</interface-name><description>to core</description>
   </interface></interfaces>`,
];
const XE = [
  `<native xmlns="${CISCO}/Cisco-IOS-XE-native"><hostname>edge-1</hostname></native>`,
  `<native xmlns="${CISCO}/Cisco-IOS-XE-native"><interface><Loopback>
     <name>2</name><description>to core</description>
     <ip><address><primary><address>10.0.0.1</address><mask>255.255.255.0</mask></primary></address></ip>
   </Loopback></interface></native>`,
];
const SR_LINUX = [
  `<system xmlns="${NOKIA}:general:system"><name xmlns="${NOKIA}:chassis:system-name">
     <host-name>edge-1</host-name></name></system>`,
  `<interface xmlns="${NOKIA}:chassis:interfaces"><name>ethernet-1/1</name>
     <description>to core</description><admin-state>enable</admin-state></interface>`,
];
const OPENCONFIG = [
  `<system xmlns="http://openconfig.net/yang/system"><config><hostname>edge-1</hostname></config></system>`,
  `<interfaces xmlns="http://openconfig.net/yang/interfaces"><interface><name>eth0</name><config>
     <name>eth0</name><description>to core</description>
     <type xmlns:t="urn:ietf:params:xml:ns:yang:iana-if-type">t:ethernetCsmacd</type>
   </config></interface></interfaces>`,
];

const RELEASES = {
  'xr-2441': { handler: 'iosxr', edits: XR, platforms: ['capabilities-xrv9k.xml'] },
  'xe-17151': { handler: 'iosxe', edits: XE, platforms: ['capability-c8000v.xml'] },
  'xe-16121': { handler: 'csr', edits: XE, platforms: ['capability-csr1k.xml'] },
  'srlinux-2531': { handler: 'default', edits: SR_LINUX, platforms: [] },
  openconfig: { handler: 'default', edits: OPENCONFIG, platforms: [] },
};

const python = findNcclientPython();
const options = { ...skipUnless(python, 'ncclient'), ...needs('shared', 'xz') };

async function configured(t, { handler, edits }, args) {
  const server = await serve(t, ['--memory', ...args], {
    env: { XDG_CACHE_HOME: temporaryFolder() },
  });
  const script = repoPath('test', 'interop', 'releases', 'configure.py');
  const run = promisify(execFile)(python, ['-B', script]);
  run.child.stdin.end(JSON.stringify({ port: server.port, password: PASSWORD, handler, edits }));
  const { running, capabilities } = JSON.parse((await run).stdout);
  assert.match(running, />edge-1</);
  assert.match(running, />to core</);
  return capabilities;
}

const modulesIn = (text) => Array.from(text.matchAll(/module=(Cisco[\w-]+)/g), ([, name]) => name);

for (const [name, release] of Object.entries(RELEASES)) {
  test(`${name} takes a host name and an interface`, options, async (t) => {
    const folder = releaseFolder(name);
    await t.test('--lenient', (t) => configured(t, release, ['--yang', folder, '--lenient']));
    const every = readdirSync(folder).filter((file) => file.endsWith('.xml'));
    for (const platform of process.env.LOCKSTEP_SOAK ? every : release.platforms) {
      await t.test(`--like ${platform}`, async (t) => {
        const like = join(folder, platform);
        const capabilities = await configured(t, release, ['--yang', folder, '--like', like]);
        const listed = new Set(readFileSync(like, 'utf8').match(/Cisco[\w-]+/g));
        const unlisted = modulesIn(capabilities.join()).filter((module) => !listed.has(module));
        assert.deepEqual(unlisted, []);
      });
    }
  });
}
