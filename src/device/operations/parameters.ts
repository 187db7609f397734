import type { XmlElement } from '../../base/index.js';
import {
  NetconfError,
  type AnyContent,
  type Branch,
  type LeafList,
  type Slot,
} from '../../data/index.js';
import type { DataSchema, OperationSchema } from '../../models/yang/index.js';
import type { Capabilities } from '../capabilities.js';
import type { RunLabel } from '../datastore/datastore.js';

/** The modules whose additions to the built-in operations the server acts on. */
const UNDERSTOOD = new Set([
  'ietf-netconf-with-defaults',
  'tailf-netconf-inactive',
  'lockstep-transactions',
  'lockstep-history',
  'lockstep-runs',
  'ietf-yang-push',
]);

/** The children of a branch, by name. */
export class Fields {
  constructor(protected readonly input: Branch) {}

  has(name: string): boolean {
    return this.slot(name) !== undefined;
  }

  /** A leaf's value, or else its default. */
  optional(name: string): string | undefined {
    const node = this.node(name);
    return (
      (this.slot(name) as string | undefined) ?? (node?.kind === 'leaf' ? node.default : undefined)
    );
  }

  values(name: string): string[] {
    return [...((this.slot(name) as LeafList | undefined)?.values() ?? [])];
  }

  /** An anyxml or anydata parameter. */
  content(name: string): XmlElement | undefined {
    return (this.slot(name) as AnyContent | undefined)?.element;
  }

  /** A container's children, if it is there. */
  within(name: string): Fields | undefined {
    const slot = this.slot(name) as Branch | undefined;
    return slot && new Fields(slot);
  }

  private node(name: string): DataSchema | undefined {
    return this.input.schema.childrenNamed.get(name)?.[0];
  }

  private slot(name: string): Slot | undefined {
    const node = this.node(name);
    return node && this.input.slots[node.slot];
  }
}

/** The input of one of the server's own operations, already checked against its types. */
export class Parameters extends Fields {
  constructor(
    protected readonly operation: OperationSchema,
    input: Branch,
  ) {
    super(input);
  }

  required(name: string): string {
    return this.optional(name) ?? this.missing(name);
  }

  /** The `run` parameter of the operations that commit. */
  runLabel(capabilities: Capabilities): RunLabel | undefined {
    const given = this.within('run');
    if (!given) return undefined;
    capabilities.require('runs');
    const [id, comment, operator] = ['id', 'comment', 'operator'].map((name) =>
      given.optional(name),
    );
    return { id, comment, operator };
  }

  missing(name: string): never {
    throw badElement('missing-element', name, `${this.operation.name} needs <${name}>`);
  }

  /** A user's module may add a parameter, such as a time to commit at, which must not be ignored. */
  refuseForeign(): void {
    for (const { name, module, slot } of this.operation.input.children) {
      if (module === this.operation.module || UNDERSTOOD.has(module.name)) continue;
      if (this.input.slots[slot] === undefined) continue;
      const message = `the server cannot act on <${name}>, which ${module.name} adds; leave it out`;
      throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
    }
  }
}

export function badElement(
  tag: 'bad-element' | 'missing-element' | 'unknown-element',
  name: string,
  message: string,
): NetconfError {
  return new NetconfError(tag, message, {
    type: 'protocol',
    info: [{ name: 'bad-element', value: name }],
  });
}
