// Runs the README's commands and programs, in order, in a copy of the project.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { findNcclientPython } from '../../scripts/install-ncclient.js';
import { eventually } from '../support/eventually.js';
import { freePort } from '../support/free-port.js';
import { repoPath, skipUnless } from '../support/needs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const README = readFileSync(repoPath('README.md'), 'utf8');
const python = findNcclientPython();

/** What each step must print. `npm test` is what runs this, and is left out. */
const PRINTS = [
  [/^npm start/, /listening on/],
  [/lockstep lab up/, /lab is ready/],
  [/lockstep trace/, /LSP east .*: ok/],
  [/lockstep show/, /head +up/],
  [/^npm run demo/, /committed/i],
  [/ncclient/, /<mplsTunnelName>/],
  [/lockstep get/, /<mplsTunnelOperStatus>up</],
  [/lockstep history/, /commit-transaction/],
  [/lockstep rollback/, /./],
  [/lockstep validate/, /valid/],
  [/lockstep apply/, /committed/i],
  [/startServer/, /<data>/],
];

function stepsIn(markdown) {
  return [...markdown.matchAll(/```(sh|python|js)\n(.*?)```/gs)].flatMap(([, language, text]) => {
    const programs = language === 'sh' ? text.trim().split('\n') : [text];
    return programs
      .filter((program) => program !== 'npm test')
      .map((program) => ({ language, program }));
  });
}

/** Built already: install.test.js has the fresh clone. */
function copyOfProject() {
  const folder = temporaryFolder();
  for (const name of 'src scripts yang schemas examples package.json tsconfig.json dist'.split(
    ' ',
  )) {
    cpSync(repoPath(name), join(folder, name), { recursive: true });
  }
  symlinkSync(repoPath('node_modules'), join(folder, 'node_modules'));
  return folder;
}

function startServing(command, options) {
  const stdio = ['ignore', 'pipe', 'ignore'];
  const child = spawn('sh', ['-c', command], { ...options, detached: true, stdio });
  const closed = once(child, 'close');
  const readyLine = command.includes('lab up') ? 'lab is ready' : 'listening on';
  const server = {
    printed: '',
    stop: () => (child.exitCode === null && process.kill(-child.pid, 'SIGTERM'), closed),
    ready: () => eventually(() => child.exitCode !== null || server.printed.includes(readyLine)),
  };
  child.stdout.on('data', (text) => (server.printed += text));
  return server;
}

test('every command and program in the README works', skipUnless(python, 'ncclient'), async (t) => {
  const [cwd, port] = [copyOfProject(), await freePort(3)];
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(LOCKSTEP_|npm_|NODE_TEST)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    LOCKSTEP_PORT: port,
    npm_config_cache: temporaryFolder(),
  };
  const movePorts = (text) => text.replace(/\b830([012])\b/g, (_, offset) => port + Number(offset));
  const plan = join(cwd, 'examples', 'services', 'plan.yaml');
  writeFileSync(plan, movePorts(readFileSync(plan, 'utf8')));
  const interpreters = {
    sh: ['sh', '-c'],
    python: [python, '-c'],
    js: [process.execPath, '--input-type=module', '-e'],
  };

  let server;
  t.after(() => server?.stop());
  for (const { language, program } of stepsIn(README)) {
    const [, expected] = PRINTS.find(([step]) => step.test(program));
    if (/^npm start|lab up/.test(program)) {
      await server?.stop();
      server = startServing(program, { cwd, env });
      await server.ready();
      assert.match(server.printed, expected);
    } else {
      const [command, ...args] = interpreters[language];
      const { stdout } = await promisify(execFile)(command, [...args, movePorts(program)], {
        cwd,
        env,
      });
      assert.match(stdout, expected, program);
    }
  }
});

test('the plan in the README is the one that its commands run', () => {
  assert.ok(README.includes(readFileSync(repoPath('examples', 'services', 'plan.yaml'), 'utf8')));
});

test('the README lists every page, and every link leads somewhere', () => {
  const pages = readdirSync(repoPath('docs')).map((name) => `docs/${name}`);
  for (const page of pages) assert.ok(README.includes(`(${page})`), `the README lacks ${page}`);
  const proseOf = (file) => readFileSync(file, 'utf8').replace(/```.*?```/gs, '');
  const anchorsIn = (file) =>
    [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of ['README.md', ...pages.filter((name) => name.endsWith('.md'))].map((name) =>
    repoPath(name),
  )) {
    for (const [link, path, anchor] of proseOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(
        existsSync(target) && (!anchor || anchorsIn(target).includes(anchor)),
        `${page}: ${link}`,
      );
    }
  }
});
