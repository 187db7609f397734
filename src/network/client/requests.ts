import { escapeAttribute, escapeText } from '../../base/index.js';
import { BASE, NOTIFICATION, RUNS, WITH_DEFAULTS } from './protocol.js';

export type Datastore = 'running' | 'candidate' | 'startup';

/** The XML inside a subtree filter, or an XPath with the namespaces of its prefixes. */
export type Filter =
  string | { readonly xpath: string; readonly namespaces?: Iterable<readonly [string, string]> };

export interface ReadParameters {
  readonly filter?: Filter;
  readonly withDefaults?: 'report-all' | 'report-all-tagged' | 'trim' | 'explicit';
}

/** What a Lockstep device's history shows of the run that a commit belongs to. */
export interface RunLabel {
  readonly id: string;
  readonly comment?: string | undefined;
  readonly operator?: string | undefined;
}

export interface Labelled {
  /** Left out for a device that does not announce `urn:lockstep:runs`. */
  readonly run?: RunLabel | undefined;
}

export interface EditParameters extends Labelled {
  /** 'running' by default. */
  readonly target?: Datastore;
  readonly defaultOperation?: 'merge' | 'replace' | 'none';
  readonly testOption?: 'test-then-set' | 'set' | 'test-only';
  readonly errorOption?: 'stop-on-error' | 'continue-on-error' | 'rollback-on-error';
}

export interface CommitParameters extends Labelled {
  readonly confirmed?: boolean;
  readonly confirmTimeoutSeconds?: number;
  readonly persist?: string;
  readonly persistId?: string;
}

export interface SubscriptionParameters {
  readonly stream?: string;
  readonly filter?: Filter;
  readonly startTime?: Date;
  readonly stopTime?: Date;
}

/** An element around XML. */
export function element(name: string, content = '', namespace?: string): string {
  const tag = namespace === undefined ? name : `${name} xmlns="${escapeAttribute(namespace)}"`;
  return content === '' ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
}

/** An element around text, or nothing without a value. */
export function leaf(name: string, value: string | number | undefined, namespace?: string): string {
  return value === undefined ? '' : element(name, escapeText(String(value)), namespace);
}

export function datastore(role: 'source' | 'target', name: Datastore): string {
  return element(role, element(name));
}

export function runLabel({ run }: Labelled): string {
  if (!run) return '';
  const content =
    leaf('id', run.id) + leaf('comment', run.comment) + leaf('operator', run.operator);
  return element('run', content, RUNS);
}

function filterOf(filter: Filter | undefined): string {
  if (filter === undefined) return '';
  if (typeof filter === 'string') return `<filter type="subtree">${filter}</filter>`;
  const prefixes = Array.from(
    filter.namespaces ?? [],
    ([prefix, namespace]) => ` xmlns:${prefix}="${escapeAttribute(namespace)}"`,
  );
  return `<filter type="xpath"${prefixes.join('')} select="${escapeAttribute(filter.xpath)}"/>`;
}

export function selection({ filter, withDefaults }: ReadParameters): string {
  return filterOf(filter) + leaf('with-defaults', withDefaults, WITH_DEFAULTS);
}

export function editConfig(content: string, parameters: EditParameters): string {
  return element(
    'edit-config',
    datastore('target', parameters.target ?? 'running') +
      leaf('default-operation', parameters.defaultOperation) +
      leaf('test-option', parameters.testOption) +
      leaf('error-option', parameters.errorOption) +
      configOf(content) +
      runLabel(parameters),
  );
}

/** Takes data elements, or a `<config>` that already holds them. */
function configOf(content: string): string {
  const start = /^(?:\s|<\?[^]*?\?>|<!--[^]*?-->)*/.exec(content)?.[0].length ?? 0;
  const rest = content.slice(start);
  const [, prefix, attributes = ''] = /^<(?:([\w.-]+):)?config(?=[\s/>])([^>]*)>/.exec(rest) ?? [];
  const declaration = prefix === undefined ? 'xmlns' : `xmlns:${prefix}`;
  const namespace = Array.from(attributes.matchAll(/(\S+?)\s*=\s*(["'])(.*?)\2/g)).find(
    ([, name]) => name === declaration,
  )?.[3];
  const isWrapped = /^<(?:[\w.-]+:)?config[\s/>]/.test(rest) && (!namespace || namespace === BASE);
  return isWrapped ? rest : element('config', rest);
}

export function commit(parameters: CommitParameters): string {
  return element(
    'commit',
    (parameters.confirmed ? element('confirmed') : '') +
      leaf('confirm-timeout', parameters.confirmTimeoutSeconds) +
      leaf('persist', parameters.persist) +
      leaf('persist-id', parameters.persistId) +
      runLabel(parameters),
  );
}

export function createSubscription(parameters: SubscriptionParameters): string {
  return element(
    'create-subscription',
    leaf('stream', parameters.stream) +
      filterOf(parameters.filter) +
      leaf('startTime', parameters.startTime?.toISOString()) +
      leaf('stopTime', parameters.stopTime?.toISOString()),
    NOTIFICATION,
  );
}
