import type { Client } from '../../client/client.js';
import type { ProtocolName } from '../results.js';
import { CONFIRMED_COMMIT } from './confirmed-commit.js';
import { NAMED } from './named.js';
import type { Protocol } from './protocol.js';
import { SESSION_CONFIRMED } from './session-confirmed.js';
import { TWO_PHASE } from './two-phase.js';
import { PLAIN_COMMIT, PLAIN_WRITE } from './unsafe.js';

/** The strongest first. */
export const PROTOCOLS: Readonly<Record<ProtocolName, Protocol>> = {
  named: NAMED,
  'two-phase': TWO_PHASE,
  'confirmed-commit': CONFIRMED_COMMIT,
  'session-confirmed': SESSION_CONFIRMED,
  'plain-commit': PLAIN_COMMIT,
  'plain-write': PLAIN_WRITE,
};

export const NEEDS_ALLOW_UNSAFE =
  'it offers neither transactions nor a confirmed commit, so it cannot take a change back by itself; give it allowUnsafe: true to have a change undone by its reverse, or leave it out of the plan';

/** A device that announces no way to write at all gets the weakest, and will say so itself. */
export function chooseProtocol(client: Client): Protocol {
  return Object.values(PROTOCOLS).find((it) => it.isOffered(client)) ?? PLAIN_WRITE;
}
