import { NetconfError } from '../../data/refusal.js';
import type { DatastoreName } from '../../device/datastore/actor.js';
import { InputError } from '../../base/text/input-error.js';
import { quoted } from '../../base/text/printable.js';
import { suggestion } from '../../base/text/suggest.js';
import { childNamed } from '../../models/yang/lookup.js';
import type { Module, Schema } from '../../models/yang/schema.js';
import { HISTORY, INACTIVE, NAMED_TRANSACTIONS, TRANSACTIONS } from './namespaces.js';

const IETF = 'urn:ietf:params:netconf:capability';

export const CAPABILITIES = {
  'base:1.0': 'urn:ietf:params:netconf:base:1.0',
  'base:1.1': 'urn:ietf:params:netconf:base:1.1',
  'writable-running': `${IETF}:writable-running:1.0`,
  candidate: `${IETF}:candidate:1.0`,
  'confirmed-commit': `${IETF}:confirmed-commit:1.1`,
  'confirmed-commit:1.0': `${IETF}:confirmed-commit:1.0`,
  'rollback-on-error': `${IETF}:rollback-on-error:1.0`,
  validate: `${IETF}:validate:1.1`,
  'validate:1.0': `${IETF}:validate:1.0`,
  startup: `${IETF}:startup:1.0`,
  xpath: `${IETF}:xpath:1.0`,
  'with-defaults': `${IETF}:with-defaults:1.0`,
  'with-operational-defaults': `${IETF}:with-operational-defaults:1.0`,
  notification: `${IETF}:notification:1.0`,
  interleave: `${IETF}:interleave:1.0`,
  'yang-library': `${IETF}:yang-library:1.1`,
  'yang-library:1.0': `${IETF}:yang-library:1.0`,
  'private-candidate': `${IETF}:private-candidate:1.0`,
  transactions: TRANSACTIONS,
  inactive: INACTIVE,
  'named-transactions': NAMED_TRANSACTIONS,
  history: HISTORY,
} as const;

export type Capability = keyof typeof CAPABILITIES;

const NAMES = Object.keys(CAPABILITIES) as Capability[];

/** Hiding a capability hides its older version and whatever builds on it. */
const GOES_WITH: Partial<Record<Capability, readonly Capability[]>> = {
  candidate: ['confirmed-commit', 'private-candidate'],
  'confirmed-commit': ['confirmed-commit:1.0'],
  validate: ['validate:1.0'],
  'with-defaults': ['with-operational-defaults'],
  notification: ['interleave'],
  'yang-library': ['yang-library:1.0'],
  transactions: ['named-transactions'],
};

/** What a capability needs of the models, which a user's copy or choice of features may lack. */
const NEEDS: Partial<Record<Capability, (schema: Schema) => boolean>> = {
  'yang-library': ({ root }) => childNamed(root, 'ietf-yang-library', 'yang-library') !== undefined,
  'private-candidate': hasFeature('ietf-netconf-private-candidate', 'private-candidate'),
  'with-operational-defaults': hasFeature('ietf-netconf-nmda', 'with-defaults'),
};

function hasFeature(module: string, feature: string) {
  return ({ moduleNamed }: Schema) => moduleNamed.get(module)?.features.includes(feature) === true;
}

/** Folders of IETF modules hold it, but neither the server nor a plug-in can lock part of a tree. */
const PARTIAL_LOCK = 'ietf-netconf-partial-lock';

/** What a device advertises. */
export class Capabilities {
  private readonly hidden = new Set<Capability>();

  /** `hide` holds short names, such as `candidate`, or URIs. */
  constructor(
    private readonly schema: Schema,
    private readonly durable: boolean,
    hide: readonly string[] = [],
  ) {
    for (const name of hide) this.hide(capabilityCalled(name));
    for (const name of NAMES) if (NEEDS[name]?.(schema) === false) this.hidden.add(name);
  }

  offers(capability: Capability): boolean {
    return !this.hidden.has(capability);
  }

  require(capability: Capability): void {
    if (this.offers(capability)) return;
    const message = `this device does not offer ${CAPABILITIES[capability]}`;
    throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
  }

  /** YANG 1.1 modules are announced by the YANG library alone (RFC 7950 5.6.4). */
  get uris(): string[] {
    const offered = NAMES.filter((name) => this.offers(name));
    return [
      ...offered.map((name) => CAPABILITIES[name] + this.parametersOf(name)),
      ...this.schema.modules
        .filter((module) => this.implements(module) && module.yangVersion === '1')
        .map((module) => this.uriOf(module)),
    ];
  }

  /** The configuration datastores. */
  get datastores(): DatastoreName[] {
    return ['running', ...(['candidate', 'startup'] as const).filter((name) => this.offers(name))];
  }

  /** Changes whenever the YANG library does (RFC 8525 3), so also with what is hidden. */
  get contentId(): string {
    const hidden = NAMES.reduce((bits, name) => bits * 2 + Number(!this.offers(name)), 0);
    return this.schema.fingerprint + (hidden > 0 ? `-${hidden}` : '');
  }

  implements(module: Module): boolean {
    return module.implemented && module.name !== PARTIAL_LOCK;
  }

  /** The features of `ietf-netconf` are its capabilities, and are hidden with them. */
  featuresOf({ name, features }: Module): readonly string[] {
    return name === 'ietf-netconf'
      ? features.filter((f) => this.offers(f as Capability))
      : features;
  }

  private hide(capability: Capability): void {
    this.hidden.add(capability);
    for (const other of GOES_WITH[capability] ?? []) this.hide(other);
  }

  private parametersOf(capability: Capability): string {
    const library = `?revision=${this.schema.moduleNamed.get('ietf-yang-library')?.revision ?? ''}`;
    switch (capability) {
      case 'with-defaults':
        return '?basic-mode=explicit&also-supported=report-all,report-all-tagged,trim';
      case 'yang-library':
        return `${library}&content-id=${this.contentId}`;
      case 'yang-library:1.0':
        return `${library}&module-set-id=${this.contentId}`;
      case 'named-transactions':
        return this.durable ? '' : '?durable=false';
      default:
        return '';
    }
  }

  /** RFC 6020 5.6.4. */
  private uriOf(module: Module): string {
    const parameters = Object.entries({
      module: module.name,
      revision: module.revision ?? '',
      features: this.featuresOf(module).join(','),
      deviations: module.deviatedBy.join(','),
    });
    const given = parameters.filter(([, value]) => value !== '');
    return `${module.namespace}?${given.map((pair) => pair.join('=')).join('&')}`;
  }
}

function capabilityCalled(text: string): Capability {
  const wanted = text.replace(/^:|\?.*$/g, '');
  const found = NAMES.find((name) => name === wanted || CAPABILITIES[name] === wanted);
  if (found) return found;
  const advice = suggestion(wanted, NAMES) || `; choose among ${NAMES.join(', ')}`;
  throw new InputError(`cannot hide ${quoted(text)}: there is no such capability${advice}`);
}
