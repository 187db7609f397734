import type { Sessions } from '../sessions/sessions.js';
import { operation } from './operation.js';

export const closeSession = operation(
  'ietf-netconf:close-session',
  async ({ session, workspace }) => {
    // Before the reply, so that a client who has it finds the locks free.
    await workspace.close();
    void session.close({ reason: 'closed' });
  },
);

export const killSession = (sessions: Sessions) =>
  operation('ietf-netconf:kill-session', ({ input, session }) =>
    sessions.kill(Number(input.required('session-id')), session),
  );
