import type { Client } from '../../client/client.js';
import type { AnnouncedModule } from '../../../models/yang/index.js';
import { announcedModules, modulesInHello } from '../../schemas/announced-modules.js';
import { cannotCarry, firstVpn } from './cannot-carry.js';
import { NO_FORWARDING } from './forwarding.js';
import { MibRouter } from './mib/mib-router.js';
import { OpenConfigRouter } from './openconfig/openconfig-router.js';
import type { Router, RouterSource } from './router.js';

/** Without this module of deviations, the MIB's tables are read-only (RFC 6643). */
const WRITABLE_LSR_MIB = 'MPLS-LSR-STD-MIB-config';

async function modulesOf(client: Client): Promise<AnnouncedModule[]> {
  const inHello = modulesInHello(client.capabilities);
  return inHello.some(({ name }) => name === WRITABLE_LSR_MIB) ? inHello : announcedModules(client);
}

function withoutMpls(device: string): Router {
  return {
    forwarding: NO_FORWARDING,
    changesFor(wanted) {
      const lsp = (wanted.heads[0] ?? wanted.hops[0])?.lsp;
      const service = lsp ? `LSP ${lsp.name}` : firstVpn(wanted);
      if (service === undefined) return [];
      const isTransit = lsp && lsp.from !== device && lsp.to !== device;
      const reason = "it serves neither the writable MPLS MIB tables nor OpenConfig's static LSPs";
      throw cannotCarry(device, service, isTransit ? `${reason}; list it under avoid` : reason);
    },
    entryIdOf: () => undefined,
    editFor: () => '',
    forwardingAfter: () => NO_FORWARDING,
  };
}

/** Reads a device through the first model of MPLS that it serves. */
export async function readRouter(source: RouterSource): Promise<Router> {
  const modules = await modulesOf(source.client);
  const served = new Set(modules.filter(({ implemented }) => implemented).map(({ name }) => name));
  if (served.has(WRITABLE_LSR_MIB)) return MibRouter.read(source, served);
  if (!served.has('openconfig-network-instance')) return withoutMpls(source.name);
  // It holds only groupings, so a device may list it as imported.
  const mpls = modules.find(({ name }) => name === 'openconfig-mpls');
  return OpenConfigRouter.read(source, served, mpls?.revision ?? '');
}
