import type { Extension } from '../../yang/index.js';
import { parseOid, type Oid } from './oid.js';

interface Holder {
  readonly extensions: readonly Extension[];
}

/** The uses of one of RFC 6643's extensions. */
export function smiExtensions(holder: Holder, name: string): Extension[] {
  return holder.extensions.filter((use) => use.name === name && use.module === 'ietf-yang-smiv2');
}

export function smiArgument(holder: Holder, name: string): string | undefined {
  return smiExtensions(holder, name)[0]?.argument;
}

/** One of the extensions that keep what RFC 6643 loses; other translations lack them. */
export function keptArgument(holder: Holder, name: string): string | undefined {
  return holder.extensions.find((use) => use.name === name && use.module === 'lockstep-smi')
    ?.argument;
}

export function oidOf(holder: Holder): Oid | undefined {
  return parseOid(smiArgument(holder, 'oid') ?? '');
}
