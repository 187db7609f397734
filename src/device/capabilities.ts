import { CAPABILITIES, CAPABILITY_NAMES, NetconfError, type Capability } from '../data/index.js';
import { InputError, quoted, suggestion } from '../base/index.js';
import { childNamed, type Module, type Schema } from '../models/yang/index.js';
import type { DatastoreName } from './datastore/actor.js';

/** Hiding a capability hides its older version and whatever builds on it. */
const GOES_WITH: Partial<Record<Capability, readonly Capability[]>> = {
  candidate: ['confirmed-commit', 'private-candidate'],
  'confirmed-commit': ['confirmed-commit:1.0'],
  validate: ['validate:1.0'],
  'with-defaults': ['with-operational-defaults'],
  notification: ['interleave'],
  'yang-library': ['yang-library:1.0'],
  transactions: ['named-transactions'],
  history: ['runs'],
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

/** Modules that are only imported while their capability is not announced. */
const MODULE_NEEDS = new Map<string, Capability>([
  ['ietf-netconf-partial-lock', 'partial-lock'],
  ['ietf-subscribed-notifications', 'notification'],
  ['ietf-yang-push', 'notification'],
]);

export interface CapabilityOptions {
  /** Capabilities that work but are not announced, even if the platform file lacks them. */
  readonly unlistedCapabilities?: readonly string[] | undefined;
  /** Whether there is a folder for `file:` URLs. */
  readonly hasUrlFolder?: boolean;
  readonly hasRestconf?: boolean;
}

/** What a device offers, whatever the protocol. */
export class Capabilities {
  private readonly hidden = new Set<Capability>();
  private readonly unlisted: ReadonlySet<Capability>;
  private readonly hasRestconf: boolean;

  /** `hide` holds short names, such as `candidate`, or URIs. */
  constructor(
    private readonly schema: Schema,
    readonly durable: boolean,
    hide: readonly string[] = [],
    {
      unlistedCapabilities = [],
      hasUrlFolder = false,
      hasRestconf = false,
    }: CapabilityOptions = {},
  ) {
    this.hasRestconf = hasRestconf;
    this.unlisted = new Set(unlistedCapabilities.map(capabilityCalled));
    for (const name of hide) this.hide(capabilityCalled(name));
    for (const name of lackedBy(schema.capabilities)) {
      if (!this.unlisted.has(name) && name !== 'url') this.hidden.add(name);
    }
    if (!hasUrlFolder) this.hidden.add('url');
    for (const name of CAPABILITY_NAMES) if (NEEDS[name]?.(schema) === false) this.hidden.add(name);
  }

  offers(capability: Capability): boolean {
    return !this.hidden.has(capability);
  }

  /** Whether the hello announces it. */
  lists(capability: Capability): boolean {
    return this.offers(capability) && !this.unlisted.has(capability);
  }

  require(capability: Capability): void {
    const older = CAPABILITY_NAMES.find((name) => name === `${capability}:1.0`);
    if (this.offers(capability) || (older && this.offers(older))) return;
    const message = `this device does not offer ${CAPABILITIES[capability]}`;
    throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
  }

  requireDatastore(name: DatastoreName): DatastoreName {
    if (name !== 'running') this.require(name);
    return name;
  }

  /** The configuration datastores. */
  get datastores(): DatastoreName[] {
    return ['running', ...(['candidate', 'startup'] as const).filter((name) => this.offers(name))];
  }

  /** Changes whenever the YANG library does (RFC 8525 3), so also with what is hidden. */
  get contentId(): string {
    const hidden = CAPABILITY_NAMES.reduce(
      (bits, name) => bits * 2 + Number(!this.offers(name)),
      0,
    );
    return (
      this.schema.fingerprint + (hidden > 0 ? `-${hidden}` : '') + (this.hasRestconf ? '-r' : '')
    );
  }

  implements(module: Module): boolean {
    if (module.name === 'ietf-restconf-monitoring' && !this.hasRestconf) return false;
    const needed = MODULE_NEEDS.get(module.name);
    return module.implemented && (needed === undefined || this.lists(needed));
  }

  /** The features of `ietf-netconf` are its capabilities, and are hidden with them. */
  featuresOf({ name, features }: Module): readonly string[] {
    if (name === 'ietf-subscribed-notifications') {
      return features.filter((f) => f !== 'xpath' || this.offers('xpath'));
    }
    return name === 'ietf-netconf' ? features.filter((f) => this.lists(f as Capability)) : features;
  }

  private hide(capability: Capability): void {
    this.hidden.add(capability);
    for (const other of GOES_WITH[capability] ?? []) this.hide(other);
  }
}

/** What a platform whose hello has these URIs does not offer. Older Junos spells them with `xml:ns`. */
function lackedBy(uris: Schema['capabilities']): Capability[] {
  if (!uris) return [];
  const listed = new Set(
    uris.map((uri) => uri.replace(/\?.*/, '').replace(':xml:ns:netconf:', ':netconf:')),
  );
  if (!listed.has(CAPABILITIES['base:1.1'])) listed.add(CAPABILITIES['base:1.0']);
  return CAPABILITY_NAMES.filter((name) => !listed.has(CAPABILITIES[name]));
}

function capabilityCalled(text: string): Capability {
  const wanted = text.replace(/^:|\?.*$/g, '');
  const found = CAPABILITY_NAMES.find((name) => name === wanted || CAPABILITIES[name] === wanted);
  if (found) return found;
  const advice =
    suggestion(wanted, CAPABILITY_NAMES) || `; choose among ${CAPABILITY_NAMES.join(', ')}`;
  throw new InputError(`cannot hide ${quoted(text)}: there is no such capability${advice}`);
}
