// Devices for end-to-end tests: in this process, or as `lockstep serve` in its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { connect, loadModels, startServer } from '../../dist/index.js';
import { eventually } from './eventually.js';
import { repoPath } from './needs.js';
import { temporaryFolder } from './temporary-folder.js';

export const USER = 'admin';
export const PASSWORD = 'test password';
export const LOCKSTEP = repoPath('dist', 'cli', 'main.js');

const schemas = new Map();

function schemaFor({ yang, mib, path, mpls, features }) {
  const models = { yang, mib, path, mpls, features };
  const key = JSON.stringify(models);
  if (!schemas.has(key)) schemas.set(key, loadModels(models));
  return schemas.get(key);
}

/**
 * `startServer` with the test password, and models that are compiled once. It is closed after the
 * test `t`, if one is given. `server.logged` holds its log as `{ level, message, ...fields }`.
 */
export async function startDevice(t, options = {}) {
  const logged = [];
  const at = (level) => (message, fields) => logged.push({ ...fields, level, message });
  const logger = { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
  const schema = options.schema ?? (await schemaFor(options));
  const server = await startServer({ password: PASSWORD, logger, ...options, schema });
  t?.after(() => server.close());
  return Object.assign(server, { logged });
}

const children = new Set();
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));

/** `env` adds to an environment whose only LOCKSTEP_* variable is the password; undefined unsets. */
export function spawnLockstep(args, { env, cwd = temporaryFolder(), main = LOCKSTEP } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('LOCKSTEP_'));
  const child = spawn(process.execPath, [main, ...args.map(String)], {
    cwd,
    env: { ...Object.fromEntries(inherited), LOCKSTEP_PASSWORD: PASSWORD, ...env },
  });
  children.add(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => {});
  const ended = once(child, 'close').then(([status, signal]) => {
    children.delete(child);
    return { status, signal, ...output };
  });
  return { child, output, ended, cwd };
}

/** Runs a command to its end, and gives `{ status, stdout, stderr }`. */
export function lockstep(args, { input = '', ...options } = {}) {
  const { child, ended } = spawnLockstep(args, options);
  child.stdin.end(input);
  return ended;
}

/** `lockstep serve` on free ports unless `args` has --port, without waiting for it to listen. */
export function launchServe(t, args = [], options = {}) {
  const port = args.includes('--port') || options.ownPort ? [] : ['--port', 0];
  const { child, output, ended, cwd } = spawnLockstep(['serve', ...port, ...args], options);
  const ports = [];
  createInterface(child.stdout).on('line', (line) => {
    const port = /^listening on .+:(\d+)$/.exec(line)?.[1];
    if (port) ports.push(Number(port));
  });
  const signal = (name) => (child.kill(name), ended);
  t?.after(() => signal('SIGKILL'));
  const until = async (isSo) => {
    await eventually(() => isSo() || !children.has(child));
    if (!isSo()) throw new Error(`lockstep serve has ended:\n${output.stderr}`);
  };
  const server = {
    ...{ host: '127.0.0.1', user: USER, password: PASSWORD, child, cwd, output, ended, ports },
    get port() {
      return ports[0];
    },
    listening: (devices = 1) => until(() => ports.length >= devices).then(() => server),
    /** Waits for a line of the log, and gives the match. */
    logs: (pattern) =>
      until(() => pattern.test(output.stderr)).then(() => pattern.exec(output.stderr)),
    connect: (overrides) => connectTo(server, overrides),
    stop: () => signal('SIGTERM'),
    kill: () => signal('SIGKILL'),
  };
  return server;
}

/** `lockstep serve` once it listens. For a fleet, say how many `devices` to wait for. */
export function serve(t, args, options = {}) {
  return launchServe(t, args, options).listening(options.devices);
}

/** A session as the administrator, with whatever host key the server has. */
export function connectTo({ host, port }, overrides = {}) {
  const trust = { knownHosts: `${temporaryFolder()}/known_hosts`, acceptNewHostKeys: true };
  return connect({ host, port, user: USER, password: PASSWORD, ...trust, ...overrides });
}
