import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { LabInterface } from '../layout.js';
import type { LabNode } from './lab-site.js';
import { run } from './tools.js';

const BRIDGE = 'br0';
const HIGHEST_PORT_NUMBER = 65279;
const START_SECONDS = 60;

export const portName = ({ ifIndex }: Pick<LabInterface, 'ifIndex'>): string => `eth${ifIndex}`;

/** With these, Open vSwitch's programs use this device's switch and never the machine's. */
export const switchEnvironment = (folder: string): Record<string, string> =>
  Object.fromEntries(
    ['RUNDIR', 'DBDIR', 'LOGDIR', 'SYSCONFDIR'].map((name) => [`OVS_${name}`, folder]),
  );

export const bridgeAddress = ({ folder = '' }: LabNode): string =>
  `unix:${join(folder, `${BRIDGE}.mgmt`)}`;

/** Starts a switch with the userspace datapath, which needs no kernel module. Its ports must exist. */
export async function startSwitch(
  { namespace, folder = '' }: LabNode,
  interfaces: readonly LabInterface[],
): Promise<void> {
  const options = { namespace, env: switchEnvironment(folder) };
  const database = join(folder, 'conf.db');
  const asDaemon = ['--detach', '--pidfile', '--log-file', '-vconsole:err', '-vsyslog:off'];
  await mkdir(folder);
  await run('ovsdb-tool', ['create', database], options);
  await run(
    'ovsdb-server',
    [database, `--remote=punix:${join(folder, 'db.sock')}`, ...asDaemon],
    options,
  );
  await run('ovs-vsctl', ['--no-wait', 'init'], options);
  await run('ovs-vswitchd', ['--disable-system', ...asDaemon], options);
  const ports = interfaces.map((own) => {
    const number =
      own.ifIndex <= HIGHEST_PORT_NUMBER
        ? ` -- set interface ${portName(own)} ofport_request=${own.ifIndex}`
        : '';
    return `-- add-port ${BRIDGE} ${portName(own)}${number}`;
  });
  const bridge = `add-br ${BRIDGE} -- set bridge ${BRIDGE} datapath_type=netdev fail_mode=secure`;
  await run(
    'ovs-vsctl',
    [`--timeout=${START_SECONDS}`, bridge, ...ports].join(' ').split(' '),
    options,
  );
}
