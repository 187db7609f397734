import { startNetconfd } from '../../test/support/netconfd.js';
import { COMMON_STEPS } from '../measure/steps.js';

export const NETCONFD = {
  name: 'netconfd',
  steps: COMMON_STEPS,
  async start({ modules, searchPaths }) {
    // With a startup datastore of its own, it does not save running at each commit.
    const flags = ['--with-startup=true', '--log-level=error'];
    const { pid, stop, ...login } = await startNetconfd({ modules, searchPaths, flags });
    return { login, pid, stop };
  },
};
