// The system's programs that a lab needs to forward packets.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError, printable } from '../../base/index.js';

/** With the Debian package that has each. */
const PACKAGES = {
  ip: 'iproute2',
  bridge: 'iproute2',
  ethtool: 'ethtool',
  'ovsdb-tool': 'openvswitch-switch',
  'ovsdb-server': 'openvswitch-switch',
  'ovs-vswitchd': 'openvswitch-switch',
  'ovs-vsctl': 'openvswitch-switch',
  'ovs-ofctl': 'openvswitch-switch',
} as const;

export type Tool = keyof typeof PACKAGES;

/** `su` and cron leave the daemons' folders out of PATH. */
const DAEMON_FOLDERS = ['/usr/sbin', '/sbin'];

function find(tool: Tool): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  // The plug-in runs ovs-ofctl by its name, so that one must be on PATH.
  return [...folders, ...(tool === 'ovs-ofctl' ? [] : DAEMON_FOLDERS)]
    .map((folder) => join(folder, tool))
    .find((path) => existsSync(path));
}

export const pathOf = (tool: Tool): string => find(tool) ?? tool;

/** Throws one line that says all that `command` lacks. */
export function requireTools(command: string, tools = Object.keys(PACKAGES) as Tool[]): void {
  if (process.platform !== 'linux')
    throw new InputError(`${command} needs Linux, for its network namespaces`);
  const packages = new Set(tools.filter((tool) => !find(tool)).map((tool) => PACKAGES[tool]));
  const needs = [
    ...(process.geteuid?.() === 0 ? [] : ['root, for its network namespaces (run it with sudo)']),
    ...(packages.size > 0
      ? [`packages that are missing (apt install ${[...packages].join(' ')})`]
      : []),
  ];
  if (needs.length > 0) throw new InputError(`${command} needs ${needs.join(' and ')}`);
}

export interface RunOptions {
  readonly namespace?: string;
  /** Lines for its standard input. */
  readonly input?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

/** Resolves with what the tool prints. */
export function run(
  tool: Tool,
  words: readonly string[],
  options: RunOptions = {},
): Promise<string> {
  const { namespace, input = [], env } = options;
  const [file = '', ...rest] = [
    ...(namespace === undefined ? [] : [pathOf('ip'), 'netns', 'exec', namespace]),
    pathOf(tool),
    ...words,
  ];
  return new Promise((resolve, reject) => {
    const child = execFile(
      file,
      rest,
      { env: { ...process.env, ...env } },
      (error, stdout, stderr) => {
        if (!error) {
          resolve(stdout);
          return;
        }
        const reason = stderr.trim().replace(/\s*\n\s*/g, '; ') || error.message;
        const advice = /not permitted|Permission denied/.test(reason)
          ? '; it needs CAP_SYS_ADMIN, CAP_NET_ADMIN and /dev/net/tun, which a container has with --privileged'
          : '';
        reject(
          new InputError(printable(`cannot build the lab's network: ${tool}: ${reason}${advice}`)),
        );
      },
    );
    child.stdin?.on('error', () => undefined).end(input.map((line) => `${line}\n`).join(''));
  });
}

/** Waits for every job before it fails, so that none is still at work during the clean-up. */
export async function allOf(jobs: readonly Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(jobs);
  await Promise.all(jobs);
}
