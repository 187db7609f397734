// How a personality changes a request on its way to the device.
import { childNamed, escapeText, type XmlElement } from '../../../base/index.js';
import { isEmpty, NetconfError, refusalsIn } from '../../../data/index.js';
import type { RootSchema } from '../../../models/yang/index.js';
import { BASE } from '../namespaces.js';
import type { NetconfSession } from '../session/session.js';
import { actionIn, isAction } from '../wire/action.js';
import type { Reply } from '../wire/reply.js';
import { changed, commentXml, operationOf, withChildren } from '../wire/elements.js';
import type { Exchange, Handler } from './exchange.js';
import type { HandlerName, Personality } from './personality.js';
import { withNamespaces } from './qualify.js';
import type { CheckedReply } from './script.js';

const HANDLERS: Readonly<Record<HandlerName, () => Promise<Handler>>> = {
  'junos-get-configuration': async () =>
    (await import('./junos/get-configuration.js')).getConfiguration,
  'junos-load-configuration': async () =>
    (await import('./junos/load-configuration.js')).loadConfiguration,
  'junos-commit-configuration': async () =>
    (await import('./junos/commit-configuration.js')).commitConfiguration,
  'junos-commit-revision': async () =>
    (await import('./junos/status.js')).commitRevisionInformation,
  'junos-uptime': async () => (await import('./junos/status.js')).uptimeInformation,
  'roll-back-last': async () => (await import('./roll-back-last.js')).rollBackLast,
};

/** Answers an operation from the script, or else has the device carry it out. */
export async function answerInCharacter(
  sent: XmlElement,
  exchange: Exchange,
): Promise<Reply | undefined> {
  const { personality, script, device } = exchange.session.server;
  const scripted = script.take(sent);
  if (personality.fragileConfirmedCommit) await cancelIfInterrupted(sent, exchange);
  if (!scripted) return exchange.perform(asStandard(sent, personality, device.schema.root));
  await checkRight(sent, exchange.session);
  return play(scripted.reply, scripted.input, exchange);
}

async function play(scripted: CheckedReply, input: XmlElement, exchange: Exchange) {
  const { error, run, handler, reply } = scripted;
  if (error) throw new NetconfError(error.tag ?? 'operation-failed', error.message);
  const ran = run && (await exchange.perform(run));
  const handled = handler && (await (await HANDLERS[handler]())(input, exchange));
  const isPlainOk = !handled || (handled.kind === 'output' && isEmpty(handled.content));
  if (!isPlainOk || reply === undefined) return handled ?? ran;
  return { kind: 'xml', content: [filledIn(reply, exchange.session)] } satisfies Reply;
}

function filledIn(xml: string, { server, onDevice }: NetconfSession): string {
  return xml.replace(/\{\{\s*(device|user)\s*\}\}/g, (_, name) =>
    escapeText(name === 'user' ? onDevice.user : server.device.name).replaceAll('"', '&quot;'),
  );
}

/** Access rules and faults can name only what the models define, so only that is checked. */
async function checkRight(sent: XmlElement, { server, onDevice }: NetconfSession): Promise<void> {
  const { schema, heap } = server.device;
  const [top] = isAction(sent) ? sent.children : [];
  const namesakes = schema.root.operations.filter(({ name }) => name === sent.name);
  const rpc = namesakes.find(({ module }) => module.namespace === sent.namespace) ?? namesakes[0];
  const invocation =
    top && schema.moduleInNamespace.has(top.namespace)
      ? await heap.run(actionIn(sent, schema))
      : rpc && { operation: rpc, at: [] };
  if (invocation) await onDevice.request(invocation, () => undefined);
}

function inBaseNamespace(element: XmlElement, aliases: readonly string[]): XmlElement {
  if (!aliases.includes(element.namespace)) return element;
  const moved = changed(element, { namespace: BASE });
  return withChildren(moved, (child) => [inBaseNamespace(child, aliases)]);
}

function asStandard(sent: XmlElement, personality: Personality, root: RootSchema): XmlElement {
  const { baseNamespaces = [], optionalNamespaces, commitComment } = personality;
  const operation = inBaseNamespace(sent, baseNamespaces);
  if (operation.namespace !== BASE && operation.namespace !== '') return operation;
  if (operation.name === 'commit' && commitComment !== undefined) {
    return withChildren(operation, (child) => {
      if (child.name !== commitComment) return [child];
      return operationOf(`<commit>${commentXml(child.text.trim())}</commit>`).children;
    });
  }
  const qualify = (child: XmlElement): XmlElement[] => {
    if (child.name === 'source') return [withChildren(child, qualify)];
    return [['config', 'filter'].includes(child.name) ? withNamespaces(child, root) : child];
  };
  return optionalNamespaces ? withChildren(operation, qualify) : operation;
}

/** By session: the `persist` token of the confirmed commit that it has just sent, or ''. */
const awaitingConfirmation = new WeakMap<NetconfSession, string>();

async function cancelIfInterrupted(sent: XmlElement, { session, perform }: Exchange) {
  const token = awaitingConfirmation.get(session);
  awaitingConfirmation.delete(session);
  if (sent.name === 'commit' && childNamed(sent, 'confirmed')) {
    awaitingConfirmation.set(session, childNamed(sent, 'persist')?.text ?? token ?? '');
  }
  if (token === undefined || ['commit', 'cancel-commit', 'close-session'].includes(sent.name))
    return;
  const id = token && `<persist-id>${escapeText(token)}</persist-id>`;
  try {
    await perform(operationOf(`<cancel-commit>${id}</cancel-commit>`));
  } catch (error) {
    // The confirmed commit was refused, or is over already.
    if (!refusalsIn(error)) throw error;
  }
}
