import type { Client } from '../../client/client.js';
import { ClientError } from '../../client/errors.js';
import type { ProtocolName } from '../results.js';
import { CONFIRMED_COMMIT } from './confirmed-commit.js';
import { NAMED } from './named.js';
import type { Protocol } from './protocol.js';
import { TWO_PHASE } from './two-phase.js';

/** The strongest first. */
export const PROTOCOLS: Readonly<Record<ProtocolName, Protocol>> = {
  named: NAMED,
  'two-phase': TWO_PHASE,
  'confirmed-commit': CONFIRMED_COMMIT,
};

export function chooseProtocol(client: Client): Protocol {
  const protocol = Object.values(PROTOCOLS).find((it) => it.isOffered(client));
  if (protocol) return protocol;
  throw new ClientError(
    'it offers neither transactions nor :candidate with :validate and :confirmed-commit:1.1, so a change could not be taken back; leave it out of the plan',
  );
}
