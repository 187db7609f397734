// Helpers for tests that send packets through network namespaces of their own.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { LabSite } from '../../dist/lab/forwarding/lab-site.js';
import { switchEnvironment } from '../../dist/lab/forwarding/lab-switch.js';
import { eventually } from './eventually.js';
import { findCommand, needs, skipUnless } from './needs.js';

/** Test options that skip without Open vSwitch, or without the right to make namespaces. */
export function needsForwarding(...more) {
  const tools = needs('ip', 'ethtool', 'ovs-vswitchd', 'ping', 'tcpdump', ...more);
  const hasRights =
    process.geteuid?.() === 0 &&
    existsSync('/dev/net/tun') &&
    spawnSync('unshare', ['--net', '--mount', 'true']).status === 0;
  return tools.skip ? tools : skipUnless(hasRights, 'root, with network namespaces');
}

/** The hosts and devices of the lab on the folder `data`. */
export class LabNodes {
  constructor(data) {
    this.nodes = new LabSite(data).nodes;
  }

  #command(name, words) {
    const { namespace, folder } = this.nodes.find((node) => node.name === name);
    const env = { ...process.env, ...(folder && switchEnvironment(folder)) };
    const [program, ...rest] = words.map(String);
    return [
      findCommand('ip'),
      ['netns', 'exec', namespace, findCommand(program) ?? program, ...rest],
      { env },
    ];
  }

  /** Gives `{ ok, text }`, whatever the exit status. */
  run(name, ...words) {
    return new Promise((resolve) => {
      execFile(...this.#command(name, words), (error, out, err) =>
        resolve({ ok: !error, text: out + err }),
      );
    });
  }

  spawn(name, ...words) {
    const child = spawn(...this.#command(name, words));
    const running = { child, text: '', ended: once(child, 'close') };
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (running.text += text));
    return running;
  }

  /** What ping printed for its first answer. A switch takes a moment to drop what it has cached. */
  reaches(host, address, ...flags) {
    return eventually(async () => {
      const { ok, text } = await this.run(host, 'ping', '-c1', '-W1', ...flags, address);
      return ok && text;
    });
  }

  /** Whether none of three pings gets an answer. */
  async isCutOff(host, address, ...flags) {
    const { text } = await this.run(host, 'ping', '-c3', '-i0.05', '-W0.4', ...flags, address);
    return /3 packets transmitted, 0 received/.test(text);
  }

  /** Starts tcpdump. The function that it gives waits for `count` packets, and gives their lines. */
  async capture(name, port, filter, { count = 1, direction = 'out' } = {}) {
    const flags = ['-nt', '--immediate-mode', '-c', count, '-Q', direction, '-i', port];
    const tcpdump = this.spawn(name, 'tcpdump', ...flags, filter);
    await eventually(() => tcpdump.text.includes('listening on'));
    return async () => {
      await eventually(() => tcpdump.text.includes('captured'));
      return tcpdump.text.split('\n').slice(2, 2 + count);
    };
  }

  /** A device's flows, without their counters. */
  async flows(device, ...filter) {
    const { text } = await this.run(
      device,
      'ovs-ofctl',
      '-OOpenFlow14',
      '--no-stats',
      'dump-flows',
      'br0',
      ...filter,
    );
    return text.split('\n').filter(Boolean).sort();
  }
}

/** The labels in a line of tcpdump, top first. */
export const labelsIn = (line) =>
  Array.from(line.matchAll(/\(label (\d+)/g), ([, label]) => Number(label));
