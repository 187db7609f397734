import {
  NetconfError,
  refusalsIn,
  throwIfAny,
  type ErrorTag,
  type Excuse,
  type Path,
} from '../../data/index.js';
import type { DataNode, VetoDetails } from './api.js';
import type { PluginWatchdog } from './plugin-watchdog.js';
import { DATA_KINDS, type SchemaPaths } from './schema-paths.js';
import { NodeView } from './views/node-view.js';

/** The tags that RFC 6241 appendix A allows an error of type `application`. */
const TAGS: readonly ErrorTag[] = [
  'in-use',
  'invalid-value',
  'too-big',
  'missing-attribute',
  'bad-attribute',
  'unknown-attribute',
  'missing-element',
  'bad-element',
  'unknown-element',
  'unknown-namespace',
  'access-denied',
  'resource-denied',
  'rollback-failed',
  'data-exists',
  'data-missing',
  'operation-not-supported',
  'operation-failed',
];

/** Gathers the refusals of one plug-in during one phase or RPC. */
export class Vetoes {
  private readonly errors: NetconfError[] = [];

  constructor(
    private readonly watchdog: PluginWatchdog,
    private readonly paths: SchemaPaths,
    private readonly most: number,
    private readonly excuse?: Excuse,
  ) {}

  get areEnough(): boolean {
    return this.errors.length >= this.most;
  }

  /** The arguments are checked, since they may come from plain JavaScript. */
  add(message: unknown, details: VetoDetails = {}): void {
    const { at, leaf, mentions = [], tag = 'operation-failed', appTag } = details;
    if (typeof message !== 'string') throw new TypeError('a veto starts with its message');
    if (!TAGS.includes(tag)) throw new TypeError(`a veto's tag is one of ${TAGS.join(', ')}`);
    if (typeof (appTag ?? '') !== 'string') throw new TypeError("a veto's appTag is a string");
    if (this.areEnough) return;
    const path = at && [...viewOf(at).location, ...this.stepsTo(leaf, viewOf(at))];
    const refusal = new NetconfError(tag, message, {
      appTag,
      path: path?.length ? path : undefined,
      mentions: mentions.map((node) => viewOf(node).location),
    });
    if (!this.excuse?.(refusal)) this.errors.push(refusal);
  }

  /** The result of `phase`, unless it vetoed or failed: then its refusals are thrown. */
  async judge<T>(what: string, phase: () => Promise<T>): Promise<T> {
    let result: T | undefined;
    try {
      result = await phase();
    } catch (thrown) {
      this.addThrown(what, thrown);
    }
    throwIfAny(this.errors.slice());
    return result as T;
  }

  private addThrown(what: string, thrown: unknown): void {
    const refusals = refusalsIn(thrown);
    try {
      // By name, as the plug-in may have its own copy of the package, or none.
      const { name, message, details } = Object(thrown) as Error & { details?: VetoDetails };
      if (refusals?.length) for (const refusal of refusals) this.errors.push(refusal);
      else if (name === 'Veto') this.add(message, details);
      else this.errors.push(this.watchdog.refusal(what, thrown));
    } catch (malformed) {
      this.errors.push(this.watchdog.refusal(what, malformed));
    }
  }

  private stepsTo(leaf: string | undefined, from: NodeView): Path {
    if (leaf === undefined) return [];
    const route = this.paths.route(leaf, DATA_KINDS, from.branch.schema);
    return route ? [...route.through, route.target].map((schema) => ({ schema })) : [];
  }
}

export function viewOf(node: DataNode): NodeView {
  if (node instanceof NodeView) return node;
  throw new TypeError('expected a node that was read from a configuration');
}
