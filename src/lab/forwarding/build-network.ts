// A plan's switches, links and hosts, each in a network namespace. No link leads out of them.
import { InputError } from '../../base/index.js';
import type { Plan, Port } from '../../network/index.js';
import type { OvsSettings } from '../../plugins/index.js';
import { labLayout, type LabDevice, type LabInterface } from '../layout.js';
import { addressOf, configureHost, HOST_INTERFACE, macOf } from './lab-host.js';
import { LabSite, type LabNode } from './lab-site.js';
import { bridgeAddress, portName, startSwitch } from './lab-switch.js';
import { allOf, requireTools, run } from './tools.js';

/** Room for a host's full frame inside a pseudowire, under three labels. */
const LINK_MTU = 1600;

export interface LabNetwork {
  /** By device name. */
  readonly bridges: ReadonlyMap<string, OvsSettings>;
  close(): Promise<void>;
}

function nodeNamed(nodes: readonly LabNode[], name: string): LabNode {
  const node = nodes.find((each) => each.name === name);
  if (!node) throw new InputError(`the plan has no device or host ${name}`);
  return node;
}

/** The commands that make and raise one device's cables. */
class Wiring {
  readonly create: string[] = [];
  readonly raise: string[] = [];
  /** For the `bridge` command. */
  readonly pin: string[] = [];

  constructor(
    private readonly layout: readonly LabDevice[],
    private readonly devices: readonly LabNode[],
    private readonly hosts: readonly LabNode[],
  ) {}

  add(device: LabDevice, own: LabInterface): void {
    const [name, [host, ...otherHosts]] = [portName(own), own.hosts];
    if (own.peer) this.addLink(device, own, own.peer);
    else if (host && otherHosts.length === 0) this.toHost(name, host.name);
    else this.addLan(own);
    this.up(name, own.peer ? `mtu ${LINK_MTU}` : '');
  }

  private up(name: string, more = ''): void {
    this.raise.push(`link set ${name} addrgenmode none ${more}`, `link set ${name} up`);
  }

  private toHost(name: string, host: string): void {
    const { namespace } = nodeNamed(this.hosts, host);
    this.create.push(`link add ${name} type veth peer name ${HOST_INTERFACE} netns ${namespace}`);
  }

  private addLink(device: LabDevice, own: LabInterface, peer: Port): void {
    const far = this.layout.find(({ name }) => name === peer.device);
    const end = far?.interfaces.find(({ name }) => name === peer.interface);
    // Both ends list the link, and the first makes it.
    const order = far ? this.layout.indexOf(device) - this.layout.indexOf(far) : 0;
    if (!end || (order || own.ifIndex - end.ifIndex) > 0) return;
    const { namespace } = nodeNamed(this.devices, peer.device);
    this.create.push(
      `link add ${portName(own)} type veth peer name ${portName(end)} netns ${namespace}`,
    );
  }

  /** An interface with several hosts leads to a Linux bridge, and one with none to a loose end. */
  private addLan(own: LabInterface): void {
    const [lan, uplink] = [`lan${own.ifIndex}`, `end${own.ifIndex}`];
    this.create.push(`link add ${portName(own)} type veth peer name ${uplink}`);
    if (own.hosts.length === 0) {
      this.up(uplink);
      return;
    }
    this.create.push(`link add ${lan} type bridge mcast_snooping 0`);
    this.up(lan);
    this.up(uplink, `master ${lan}`);
    for (const host of own.hosts) {
      const name = `host${this.hosts.indexOf(nodeNamed(this.hosts, host.name))}`;
      this.toHost(name, host.name);
      this.up(name, `master ${lan}`);
      // A flooded frame would reach the switch too, which would route a second copy back.
      this.pin.push(`fdb replace ${macOf(host)} dev ${name} master static`);
    }
  }
}

function settingsOf({ interfaces }: LabDevice, node: LabNode): OvsSettings {
  return {
    bridge: bridgeAddress(node),
    interfaces: interfaces.map((own) => ({
      ifIndex: own.ifIndex,
      port: portName(own),
      name: own.name,
      neighbors: Object.fromEntries(own.hosts.map((host) => [addressOf(host), macOf(host)])),
    })),
  };
}

/** `data` is the lab's data folder, by which `lab exec` and a later start find the network. */
export async function buildNetwork(plan: Plan, data: string): Promise<LabNetwork> {
  requireTools('lab up --forward');
  const [site, layout, planHosts] = [new LabSite(data), labLayout(plan), plan.hosts ?? []];
  const devices = layout.map(({ name }, at) => site.nodeFor(name, at, true));
  const hosts = planHosts.map(({ name }, at) => site.nodeFor(name, layout.length + at, false));
  const wired = layout.map((device) => {
    const wiring = new Wiring(layout, devices, hosts);
    for (const own of device.interfaces) wiring.add(device, own);
    return { device, node: nodeNamed(devices, device.name), wiring };
  });
  const batch = (tool: 'ip' | 'bridge', { namespace }: LabNode, input: readonly string[]) =>
    run(tool, ['-netns', namespace, '-batch', '-'], { input });
  const close = await site.open([...hosts, ...devices]);
  try {
    await allOf(wired.map(({ node, wiring }) => batch('ip', node, wiring.create)));
    await allOf([
      ...planHosts.map((host) => configureHost(host, nodeNamed(hosts, host.name), planHosts)),
      ...wired.map(async ({ device, node, wiring }) => {
        await batch('ip', node, wiring.raise);
        if (wiring.pin.length > 0) await batch('bridge', node, wiring.pin);
        await startSwitch(node, device.interfaces);
      }),
    ]);
  } catch (error) {
    await close();
    throw error;
  }
  const bridges = new Map(wired.map(({ device, node }) => [device.name, settingsOf(device, node)]));
  return { bridges, close };
}
