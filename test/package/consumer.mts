// A user's program. It is type-checked, compiled and run against the installed package.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { apply, connect, RpcError, startServer, type Plugin } from 'lockstep-netconf';

const commits: string[] = [];
const audit: Plugin = { name: 'audit', commit: ({ user }) => void commits.push(user) };

await using server = await startServer({ plugins: [audit] });
const { host, port, user, password, hostKey } = server;
const edits = [readFileSync('p1.xml', 'utf8')];
const device = { name: 'p1', host, port, user, password, hostKey, edits };
assert.equal((await apply({ devices: [device] }, { data: 'log' })).status, 'committed');

await using client = await connect({ host, port, user, password, hostKey });
assert.match((await client.getConfig()).text, /<mplsXCEntry>/);
await assert.rejects(client.commitTransaction(), RpcError);
assert.deepEqual(commits, ['admin']);

// @ts-expect-error The options have real types.
await assert.rejects(startServer({ port: '8300' }));
console.log('the consumer is content');
