// An Open vSwitch bridge, through `ovs-ofctl`.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

export interface Port {
  readonly number: number;
  readonly name: string;
  readonly mac: string;
  readonly isUp: boolean;
}

export interface Counts {
  readonly packets: bigint;
  readonly octets: bigint;
}

/** The switch does not know every count for every kind of port. */
export type PortCounts = Record<
  'in' | 'out',
  Partial<Counts & { discards: bigint; errors: bigint }>
>;

const LINES_PER_WRITE = 1000;

function* inChunks(lines: Iterable<string>): Iterable<string> {
  let chunk: string[] = [];
  for (const line of lines) {
    if (chunk.push(`${line}\n`) < LINES_PER_WRITE) continue;
    yield chunk.join('');
    chunk = [];
  }
  yield chunk.join('');
}

function countsIn(line: string): PortCounts['in'] {
  const count = (name: string) => {
    const digits = new RegExp(`\\b${name}=(\\d+)`).exec(line)?.[1];
    return digits === undefined ? undefined : BigInt(digits);
  };
  return {
    packets: count('pkts'),
    octets: count('bytes'),
    discards: count('drop'),
    errors: count('errs'),
  };
}

export class Bridge {
  /** `unix:PATH` or `tcp:HOST:PORT`. */
  readonly address: string;

  constructor(readonly name: string) {
    const folder = process.env.OVS_RUNDIR ?? '/var/run/openvswitch';
    this.address = /^(unix|tcp):/.test(name) ? name : `unix:${join(folder, `${name}.mgmt`)}`;
  }

  /** Without the bridge's own local port. */
  async ports(signal: AbortSignal): Promise<Port[]> {
    const ports: Port[] = [];
    let isNumbered = false;
    await this.run(['dump-ports-desc'], signal, (line) => {
      const [, number, name = '', mac = ''] = /^ (\w+)\((.*)\): addr:(\S+)$/.exec(line) ?? [];
      if (number !== undefined) isNumbered = /^\d+$/.test(number);
      if (!isNumbered) return;
      if (number !== undefined) ports.push({ number: Number(number), name, mac, isUp: true });
      else if (/(PORT|LINK)_DOWN/.test(line))
        ports.push(...ports.splice(-1).map((port) => ({ ...port, isUp: false })));
    });
    return ports;
  }

  /** By port number. */
  async portCounts(signal: AbortSignal): Promise<Map<number, PortCounts>> {
    const counts = new Map<number, PortCounts>();
    let last: PortCounts | undefined;
    await this.run(['dump-ports'], signal, (line) => {
      const number = /^ +port +(\w+): rx /.exec(line)?.[1];
      if (number !== undefined)
        counts.set(Number(number), (last = { in: countsIn(line), out: {} }));
      else if (last && /^ +tx pkts=/.test(line)) last.out = countsIn(line);
    });
    return counts;
  }

  /** The counts of the flows that `filter` selects, by cookie. */
  async flowCounts(filter: string, signal: AbortSignal): Promise<Map<string, Counts>> {
    const counts = new Map<string, Counts>();
    await this.run(['dump-flows', filter], signal, (line) => {
      const [, cookie, packets = 0, octets = 0] =
        /cookie=(0x\w+),.*? n_packets=(\d+), n_bytes=(\d+)/.exec(line) ?? [];
      if (cookie) counts.set(cookie, { packets: BigInt(packets), octets: BigInt(octets) });
    });
    return counts;
  }

  /** One OpenFlow bundle: a packet meets all of the commands' effects or none. */
  apply(commands: Iterable<string>, signal: AbortSignal): Promise<void> {
    return this.run(['add-flows', '-', '--bundle'], signal, () => undefined, commands);
  }

  private async run(
    [command = '', ...rest]: readonly string[],
    signal: AbortSignal,
    onLine: (line: string) => void,
    input: Iterable<string> = [],
  ): Promise<void> {
    const words = ['-O', 'OpenFlow14', '--no-names', command, this.address, ...rest];
    const child = spawn('ovs-ofctl', words, { signal });
    let complaint = '';
    child.stderr.on(
      'data',
      (text: Buffer) => (complaint = (complaint + text.toString()).slice(0, 2000)),
    );
    createInterface({ input: child.stdout }).on('line', onLine);
    // If it stops reading, its exit status tells why.
    pipeline(Readable.from(inChunks(input)), child.stdin).catch(() => undefined);
    const status = await new Promise((resolve, reject) => {
      child.on('close', resolve).on('error', ({ code, message }: NodeJS.ErrnoException) => {
        const reason = code === 'ABORT_ERR' ? 'it does not answer' : message;
        reject(new Error(code === 'ENOENT' ? 'ovs-ofctl is not installed' : reason));
      });
    });
    if (status !== 0)
      throw new Error(complaint.trim().replace(/\s*\n\s*/g, '; ') || 'ovs-ofctl failed');
  }
}
