// The ways that people get Lockstep, each outside the checkout and from a repository of its files.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import { freePort } from '../support/free-port.js';
import { needs, repoPath } from '../support/needs.js';
import { connectTo, PASSWORD, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const LSP_FILE = repoPath('examples', 'lsp', 'p1.xml');
const LSP = readFileSync(LSP_FILE, 'utf8').replace(/<\?xml.*?>|<\/?config\b.*?>/g, '');
const LEFT_OUT = new Set(['.git', '.lockstep', '.venv', 'dist', 'node_modules']);

/** As in a user's shell: without what `npm test` tells its children about this checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(LOCKSTEP_|NODE_TEST|npm_(?!config_(registry|cache)))/.test(name),
    ),
  ),
  LOCKSTEP_PASSWORD: PASSWORD,
  ...{ npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' },
};

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
  return stdout;
}

async function provisionsAnLsp(address) {
  const [writer, reader] = [await connectTo(address), await connectTo(address)];
  await writer.startTransaction();
  await writer.editConfig(LSP);
  await writer.prepareTransaction();
  assert.doesNotMatch((await reader.getConfig()).text, /mplsXCEntry/);
  await writer.commitTransaction();
  assert.match((await reader.getConfig()).text, /mplsXCEntry/);
}

async function worksForAConsumer(t, source) {
  const project = temporaryFolder({ 'package.json': '{ "private": true }' });
  await run(project, 'npm', 'install', source);
  await provisionsAnLsp(await serve(t, [], { main: join(project, 'node_modules/.bin/lockstep') }));
  assert.match(
    await run(project, 'npx', '--no', '--', 'lockstep', 'validate', LSP_FILE),
    /: valid/,
  );

  for (const file of [LSP_FILE, repoPath('test', 'package', 'consumer.mts')]) {
    cpSync(file, join(project, basename(file)));
  }
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--lib', 'es2022'];
  await run(project, repoPath('node_modules', '.bin', 'tsc'), ...options, 'consumer.mts');
  assert.equal(await run(project, 'node', 'consumer.mjs'), 'the consumer is content\n');
}

/** The words after each use of an instruction in the Dockerfile's stages. */
function dockerStages() {
  const text = readFileSync(repoPath('Dockerfile'), 'utf8').replaceAll('\\\n', '');
  return text
    .split(/^FROM .*/m)
    .slice(1)
    .map(
      (stage) => (instruction) =>
        [...stage.matchAll(new RegExp(`^${instruction} (.*)`, 'gm'))].map(([, rest]) => rest),
    );
}

function copyAsDockerDoes(instructions, context, build, target) {
  for (const words of instructions.map((line) => line.split(' '))) {
    const from = words[0] === '--from=build' ? (words.shift(), build) : context;
    const destination = join(target, words.pop());
    for (const name of words) {
      const source = join(from, name.replace(/^\/app\//, ''));
      const isFile = statSync(source).isFile();
      cpSync(source, isFile ? join(destination, basename(name)) : destination, { recursive: true });
    }
  }
}

describe('Lockstep', needs('git', 'npm'), () => {
  const origin = temporaryFolder();
  const clone = join(temporaryFolder(), 'lockstep');
  before(async () => {
    for (const name of readdirSync(repoPath()).filter((entry) => !LEFT_OUT.has(entry))) {
      cpSync(repoPath(name), join(origin, name), { recursive: true });
    }
    const author = ['-c', 'user.name=test', '-c', 'user.email=test@localhost'];
    await run(origin, 'git', 'init', '--quiet');
    await run(origin, 'git', 'add', '--all');
    await run(origin, 'git', ...author, 'commit', '--quiet', '--no-gpg-sign', '--message=Copy');
    await run(origin, 'git', 'clone', '--quiet', origin, clone);
  });

  test('is served by npm start in a fresh clone', async (t) => {
    const npm = spawn('npm', ['start', '--', '--port', '0'], { cwd: clone, env, detached: true });
    const ended = once(npm, 'close');
    t.after(() => npm.exitCode ?? npm.signalCode ?? process.kill(-npm.pid, 'SIGKILL'));
    let [log, port] = [''];
    npm.stderr.on('data', (text) => (log += text));
    for await (const line of createInterface(npm.stdout)) {
      if ((port = /^listening on 127.0.0.1:(\d+)$/.exec(line)?.[1])) break;
    }
    assert.ok(port, log);
    await provisionsAnLsp({ host: '127.0.0.1', port: Number(port) });
    npm.stdout.resume();
    // Ctrl-C reaches the whole process group.
    process.kill(-npm.pid, 'SIGINT');
    await ended;
    assert.match(log, /stopping on SIGINT/);
    assert.ok(existsSync(join(clone, '.lockstep', 'store.mdb')));
    assert.equal(await run(clone, 'git', 'status', '--porcelain'), '');
  });

  test('installs from npm pack', async (t) => {
    const tarball = (await run(clone, 'npm', 'pack', '--silent')).trim();
    await worksForAConsumer(t, join(clone, tarball));
  });

  test('installs from a git URL', (t) => worksForAConsumer(t, `git+file://${origin}`));

  test("serves from the files that the Dockerfile's stages copy", async (t) => {
    const [building, running] = dockerStages();
    const [build, image] = [temporaryFolder(), temporaryFolder()];
    copyAsDockerDoes(building('COPY'), origin, undefined, build);
    await run(build, 'sh', '-c', building('RUN').join(' && '));
    copyAsDockerDoes(running('COPY'), origin, build, image);
    assert.equal(existsSync(join(image, 'node_modules', 'typescript')), false);
    assert.deepEqual(running('USER'), ['node']);

    const variables = { LOCKSTEP_HTTP_PORT: await freePort() };
    const check = JSON.parse(/CMD (.*)/.exec(running('HEALTHCHECK')[0])[1]);
    const probe = () =>
      run(image, 'env', `LOCKSTEP_HTTP_PORT=${variables.LOCKSTEP_HTTP_PORT}`, ...check);
    await assert.rejects(probe());
    await provisionsAnLsp(
      await serve(t, [], { main: join(image, 'dist/cli/main.js'), env: variables }),
    );
    await probe();
  });
});
