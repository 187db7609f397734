import { BASE } from '../namespaces.js';
import { operation } from './operation.js';

export const lock = operation(BASE, 'lock', ({ input, session, workspace }) =>
  workspace.named(input.datastore('target')).lock(session),
);

export const unlock = operation(BASE, 'unlock', ({ input, workspace }) => {
  workspace.unlock(input.datastore('target'));
});

export const closeSession = operation(BASE, 'close-session', async ({ session, workspace }) => {
  // Before the reply, so that a client who has it finds the locks free.
  await workspace.close();
  session.finish({ reason: 'closed' });
});

export const killSession = operation(BASE, 'kill-session', ({ input, session, device }) =>
  device.sessions.kill(Number(input.required('session-id')), session),
);
