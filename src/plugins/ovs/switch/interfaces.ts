import type { OvsInterface, OvsSettings } from '../ovs-settings.js';
import type { Port } from './bridge.js';

/** A port that the bridge has, with its settings. */
export interface Interface extends Omit<OvsInterface, 'port'> {
  readonly port: Port;
}

export function interfacesOn(ports: readonly Port[], { interfaces }: OvsSettings): Interface[] {
  if (!interfaces) return ports.map((port) => ({ ifIndex: port.number, port }));
  return interfaces.flatMap((own) => {
    const wanted = own.port ?? own.ifIndex;
    const port = ports.find(({ name, number }) => wanted === name || wanted === number);
    return port ? [{ ...own, port }] : [];
  });
}
