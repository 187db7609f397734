import { InputError, printable } from '../../../base/index.js';
import type { Wanted } from './router.js';

/** `service` is such as `LSP east`. */
export function cannotCarry(device: string, service: string, reason: string): InputError {
  return new InputError(printable(`${device} cannot carry ${service}: ${reason}`));
}

/** The first pseudowire or VRF that is wanted of a device, for a message. */
export function firstVpn({ pseudowires: [wire], vrfs: [site] }: Wanted): string | undefined {
  if (wire) return `pseudowire ${wire.pseudowire.name}`;
  return site && `VRF ${site.vrf.name}`;
}
