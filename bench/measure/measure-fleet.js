import { join } from 'node:path';
import { connect } from '../../dist/index.js';
import { lockstep } from '../../test/support/server.js';
import { temporaryFolder } from '../../test/support/temporary-folder.js';
import { lsps } from '../data/lsps.js';
import { startLockstep } from '../servers/lockstep.js';
import { expectAll } from './checks.js';
import { residentMemory } from './resident-memory.js';
import { sample } from './sample.js';

function planFolder(logins, n) {
  const devices = logins.map(({ host, port, user, hostKey }) => ({
    ...{ host, port, user, hostKey },
    ...{ passwordEnv: 'LOCKSTEP_PASSWORD', edits: ['lsp.xml'] },
  }));
  return temporaryFolder({ 'plan.json': JSON.stringify({ devices }), 'lsp.xml': lsps.add(n) });
}

/** The whole command, from the start of its process. Each round adds an LSP to every device. */
function applying(logins) {
  let folder;
  return {
    before: (round) => (folder = planFolder(logins, round + 1)),
    run: () => lockstep(['apply', join(folder, 'plan.json'), '--yes']),
    after: async ({ status, stdout, stderr }, round) => {
      if (status !== 0) throw new Error(`lockstep apply failed:\n${stdout}${stderr}`);
      for (const login of logins) {
        const client = await connect(login);
        const reply = await client.getConfig({ filter: lsps.filterAll });
        await client.close();
        expectAll(reply, lsps, round + 1);
      }
    },
  };
}

export async function measureFleet(options, record) {
  const { devices, applyDevices } = options;
  const fleet = await startLockstep([], { devices });
  try {
    record('fleetMemory', residentMemory(fleet.pid));
    const logins = fleet.ports.slice(0, applyDevices).map((port) => ({ ...fleet.login, port }));
    record('apply', await sample(applying(logins), options));
  } finally {
    await fleet.stop();
  }
}
