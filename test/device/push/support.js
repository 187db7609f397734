import assert from 'node:assert/strict';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { loadModels } from '../../../dist/index.js';
import { openDevice, openSession, verdictOf } from '../../support/direct-device.js';
import { repoPath } from '../../support/needs.js';

export const SN = 'xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications"';
export const YP = 'xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-push"';
export const DS = 'xmlns:ds="urn:ietf:params:xml:ns:yang:ietf-datastores"';

const schema = await loadModels({
  mpls: false,
  yang: [repoPath('test', 'device', 'push', 'net.yang')],
});

export const net = (content) => `<net xmlns="urn:net">${content}</net>`;
export const node = (name, content = '', attributes = '') =>
  `<node ${attributes}><name>${name}</name>${content}</node>`;

export const editConfig = (config, target = 'running') =>
  `<edit-config><target><${target}/></target><config xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0"
     xmlns:y="urn:ietf:params:xml:ns:yang:1">${config}</config></edit-config>`;

/** A filter that starts with `<` is a subtree, and any other is XPath. */
export function filterAs(filter, prefix, namespace = '') {
  if (!filter) return '';
  const name = `${prefix}${filter.startsWith('<') ? 'subtree' : 'xpath'}-filter`;
  return `<${name} ${namespace} xmlns:n="urn:net">${filter}</${name}>`;
}

export const ofDatastore = (name, filter) =>
  `<datastore ${YP} ${DS}>ds:${name}</datastore>${filterAs(filter, 'datastore-', YP)}`;
export const onChange = (content = '') => `<on-change ${YP}>${content}</on-change>`;
export const periodic = (period, more = '') =>
  `<periodic ${YP}><period>${period}</period>${more}</periodic>`;
export const NO_SYNC = '<sync-on-start>false</sync-on-start>';
export const establish = (terms) =>
  `<establish-subscription ${SN}>${terms}</establish-subscription>`;
export const manage = (verb, id, terms = '') =>
  `<${verb}-subscription ${verb === 'resync' ? YP : SN}><id>${id}</id>${terms}</${verb}-subscription>`;

export const childNamed = (element, name) => [...element.children].find((it) => it.name === name);

/** A notification as `{ name, id, xml, event }`, and for a patch `edits` as text such as `delete /a`. */
function readNotification(xml) {
  const [, event] = parseXml(xml).children;
  const changes = childNamed(event, 'datastore-changes');
  const patch = changes ? [...childNamed(changes, 'yang-patch').children].slice(1) : [];
  const edits = patch.map((edit) => {
    const [value] = childNamed(edit, 'value')?.children ?? [];
    const words = ['operation', 'target', 'where', 'point'].map(
      (name) => childNamed(edit, name)?.text,
    );
    return [...words, value?.text].filter(Boolean).join(' ');
  });
  return { name: event.name, id: childNamed(event, 'id')?.text, xml, event, patch, edits };
}

/** A session that tells replies from notifications. `pending` holds those that came before a reply. */
export async function openSubscriber(device, options) {
  const session = await openSession(device, options);
  const pending = [];
  const ask = async (request) => {
    let message = await session.ask(request);
    for (; message?.startsWith('<notification'); message = await session.next())
      pending.push(message);
    return message;
  };
  return {
    ...session,
    ask,
    pending,
    verdict: async (request) => verdictOf(await ask(request)).replace(/^[\w-]+:/, ''),
    update: async () => readNotification(pending.shift() ?? (await session.next())),
    async establish(terms) {
      const reply = await ask(establish(terms));
      return /<id[^>]*>(\d+)</.exec(reply)?.[1] ?? assert.fail(reply);
    },
  };
}

/** A device with the module `net`. `write` edits it as the administrator. */
export async function openNet(t, options) {
  const device = await openDevice({ schema, ...options });
  t?.after(() => device.close());
  const admin = await openSubscriber(device);
  const write = async (content, target) =>
    assert.equal(
      await admin.verdict(
        editConfig(content.includes('xmlns="urn:') ? content : net(content), target),
      ),
      'ok',
    );
  return { device, admin, write, subscriber: await openSubscriber(device) };
}
