// Static routes, each through a VLAN interface of its own: two leafrefs, a must and a when.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { repoPath } from '../../test/support/needs.js';
import { DELETE, element, leaves, range } from './xml.js';

const MODULES = repoPath('bench', 'yang');
const IETF = 'urn:ietf:params:xml:ns:yang';
const VLAN = ' xmlns="urn:lockstep:bench-vlan"';
const PORTS = 48;

const ietf = (module) => ` xmlns="${IETF}:ietf-${module}"`;
const type = (name) => element('type', `t:${name}`, ` xmlns:t="${IETF}:iana-if-type"`);
const address = (network, n) => [network, n >> 16, (n >> 8) & 255, n & 255].join('.');
const interfaceKey = (n) => leaves({ name: `vlan${n}` });
const routeKey = (n) => leaves({ 'destination-prefix': `${address(20, n)}/32` });

const interfaces = (content, attributes = '') =>
  element('interfaces', content, ietf('interfaces') + attributes);

const port = (n) => element('interface', leaves({ name: `eth${n}` }) + type('ethernetCsmacd'));

function vlan(n) {
  const ip = element('address', leaves({ ip: address(10, 2 * n), 'prefix-length': 31 }));
  const parts = [
    interfaceKey(n),
    type('l2vlan'),
    element('ipv4', ip, ietf('ip')),
    element('port', `eth${n % PORTS}`, VLAN),
    element('vlan-id', 1 + (Math.floor(n / PORTS) % 4094), VLAN),
  ];
  return element('interface', parts.join(''));
}

function route(n) {
  const hop = { 'outgoing-interface': `vlan${n}`, 'next-hop-address': address(10, 2 * n + 1) };
  return element('route', routeKey(n) + element('next-hop', leaves(hop)));
}

const routing = (content, attributes = '') =>
  element('routing', content, ietf('routing') + attributes);

function staticRoutes(content) {
  const keys = element('type', 'rt:static', ` xmlns:rt="${IETF}:ietf-routing"`) + '<name>b</name>';
  const table = element('static-routes', element('ipv4', content, ietf('ipv4-unicast-routing')));
  return routing(
    element('control-plane-protocols', element('control-plane-protocol', keys + table)),
  );
}

const removeVlan = (n) => interfaces(element('interface', interfaceKey(n), DELETE));

/** Its members are those of `lsps`. */
export const routes = {
  name: 'routes',
  noun: 'routes',
  serveFlags: ['--yang', MODULES],
  modules: readdirSync(MODULES).map((file) => join(MODULES, file)),
  searchPaths: [MODULES],

  load: (numbers) =>
    interfaces([...range(0, PORTS - 1).map(port), ...numbers.map(vlan)].join('')) +
    staticRoutes(numbers.map(route).join('')),
  clear: interfaces('', DELETE) + routing('', DELETE),
  add: (n) => interfaces(vlan(n)) + staticRoutes(route(n)),
  remove: (n) => removeVlan(n) + staticRoutes(element('route', routeKey(n), DELETE)),
  addReferable: (n) => interfaces(vlan(n)),
  removeReferable: removeVlan,

  filterAll: interfaces('') + routing(''),
  filterOne: (n) => interfaces(element('interface', interfaceKey(n))),
  xpathOne: (n) => ({
    xpath: `/if:interfaces/if:interface[if:name='vlan${n}']`,
    namespaces: [['if', `${IETF}:ietf-interfaces`]],
  }),

  marks: ['</address>', '</route>'],
  valueOf: (n) => leaves({ ip: address(10, 2 * n) }),
  /** Nothing is derived for these modules. */
  stateOf: interfaceKey,
};
