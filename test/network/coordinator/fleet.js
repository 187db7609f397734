// Devices in this process, each able to act as a plainer one, with the means to plan over them.
import assert from 'node:assert/strict';
import { apply } from '../../../dist/network/coordinator/apply.js';
import { recover } from '../../../dist/network/coordinator/recover.js';
import { undo } from '../../../dist/network/coordinator/undo.js';
import { PASSWORD, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { LAB_MODULE, proveFree, route, routesIn } from './lab.js';

const HIDDEN = {
  named: [],
  'two-phase': ['named-transactions'],
  'confirmed-commit': ['transactions'],
  'plain-commit': ['transactions', 'confirmed-commit'],
  'plain-write': ['transactions', 'candidate'],
  none: ['transactions', 'confirmed-commit'],
};

export const PROTOCOLS = ['named', 'two-phase', 'confirmed-commit'];

/** One device for each protocol or personality given, called d0, d1 and so on. */
export async function startFleet(t, protocols, options = { data: temporaryFolder() }) {
  const settings = protocols.map((it, index) => ({
    name: `d${index}`,
    ...(it in HIDDEN ? { hideCapabilities: HIDDEN[it] } : { personality: it }),
  }));
  const server = await startDevice(t, {
    mpls: false,
    yang: [LAB_MODULE],
    devices: settings,
    ...options,
  });
  const { devices, hostKey } = server;
  const logins = devices.map(({ name, host, port }, index) => ({
    name,
    host,
    port,
    hostKey,
    password: PASSWORD,
    allowUnsafe: /^(plain-|iosxe)/.test(protocols[index]),
  }));
  const place = { data: temporaryFolder() };
  async function onEach(use) {
    const clients = await Promise.all(devices.map((device) => device.connect()));
    const results = await Promise.allSettled(clients.map(use));
    await Promise.all(clients.map((client) => client.close()));
    for (const { reason } of results) assert.ifError(reason);
    return results.map(({ value }) => value);
  }
  /** `edits` holds the edit of each device that is not to get route a. */
  const plan = (edits = [], more = {}) => ({
    devices: logins.map((login, index) => ({ ...login, edits: [edits[index] ?? route('a')] })),
    ...more,
  });
  return {
    ...{ devices, logins, place, plan, hostKey },
    apply: (source = plan(), more = {}) => apply(source, { ...place, ...more }),
    recover: (more = {}) => recover({ ...place, devices: logins, ...more }),
    undo: (run, more = {}) => undo(run, { ...place, devices: logins, ...more }),
    routes: () => onEach(routesIn),
    proveFree: () => onEach(proveFree),
  };
}

export const outcomesOf = ({ devices }) => devices.map(({ outcome }) => outcome);
