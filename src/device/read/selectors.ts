import type { NamespaceScope, Paced, XmlElement } from '../../base/index.js';
import { filterKeys, mayTouch, subtreeFilter } from '../../codec/index.js';
import {
  branchOf,
  collectionOf,
  isRepeated,
  NetconfError,
  nodeAt,
  pruned,
  type Branch,
  type Path,
  type Slot,
} from '../../data/index.js';
import { parseXPath, type DataSchema, type Schema } from '../../models/yang/index.js';
import type { Capabilities } from '../capabilities.js';
import type { Wanted } from '../plugin/state/wanted.js';
import { namesTestedBySubtree, namesTestedByXPath } from './tested-names.js';
import {
  canonicalSelect,
  xpathFilter,
  type XPathFilterLimits,
  xpathPaths,
} from './xpath-filter.js';

/** Chooses parts of a tree. */
export interface Selector {
  /** False only if nothing of `node` can be selected, so that its state need not be gathered. */
  readonly mayTouch: Wanted;
  /** The selected nodes, shared with `root`, inside their ancestors and those ancestors' keys. */
  apply(root: Branch, schema: Schema): Paced<Branch>;
  /**
   * The names of the nodes whose values decide whether their parent is selected. Undefined if the
   * choice may depend on other nodes too.
   */
  readonly testedNames?: () => ReadonlySet<string> | undefined;
}

/** Keeps the whole tree, but has state gathered only where `mayTouch` asks for it. */
export function wholeTreeFor(mayTouch: Selector['mayTouch']): Selector {
  return {
    mayTouch,
    *apply(root) {
      yield;
      return root;
    },
  };
}

/** Chooses single nodes, for a partial lock. */
export interface NodeSelector {
  /** The expression with module names as its prefixes. */
  textIn(schema: Schema): string;
  pathsIn(root: Branch, schema: Schema): Paced<Path[]>;
}

/** An absolute path whose predicates only give values (RFC 5717 2.4.1.1). */
const INSTANCE_IDENTIFIER = /^(\/[\w.:-]+(\[\s*[\w.:-]+\s*=\s*('[^']*'|"[^"]*")\s*\])*)+$/;

/** Without declared prefixes, a module's name is its prefix. */
const NO_PREFIXES: NamespaceScope = { resolve: () => undefined, bindings: () => new Map() };

/** Makes selectors that keep to a device's capabilities and limits. */
export class Selectors {
  constructor(
    private readonly capabilities: Capabilities,
    private readonly limits: Partial<XPathFilterLimits> | undefined,
  ) {}

  /** One node, or a whole list if the last step has no keys. It costs the length of the path. */
  path(path: Path): Selector {
    const last = path.at(-1)?.schema;
    const isTouched = (node: DataSchema) =>
      !last || isWithin(node, last) || path.some(({ schema }) => schema === node);
    const keysOf: Wanted['keysOf'] = (list) => {
      const keys = path.find(({ schema }) => schema === list)?.keys;
      return keys && [keys];
    };
    return {
      mayTouch: Object.assign(isTouched, { keysOf }),
      testedNames: () => new Set(),
      *apply(root) {
        yield;
        return onlyAlong(root, path) ?? branchOf(root.schema, []);
      },
    };
  }

  /** What the children of `filter` select (RFC 6241 6). */
  subtree(filter: XmlElement): Selector {
    const keysOf: Wanted['keysOf'] = (list, schema) => filterKeys(filter, list, schema);
    let tested: ReadonlySet<string> | undefined;
    return {
      testedNames: () => (tested ??= namesTestedBySubtree(filter)),
      mayTouch: Object.assign((node: DataSchema) => mayTouch(filter, node), { keysOf }),
      apply: (root, schema) => subtreeFilter(root, filter, schema),
    };
  }

  /** RFC 6241 8.9. */
  xpath(select: string, scope = NO_PREFIXES): Selector {
    this.capabilities.require('xpath');
    return {
      mayTouch: () => true,
      testedNames: () => namesTestedByXPath(parseXPath(select)),
      apply: (root, schema) => xpathFilter(root, select, scope, schema, this.limits),
    };
  }

  /** Without `:xpath`, the expression must be an instance identifier. */
  nodes(expression: string, scope = NO_PREFIXES): NodeSelector {
    if (!this.capabilities.offers('xpath') && !INSTANCE_IDENTIFIER.test(expression)) {
      const message = 'this device does not offer :xpath, so select must be an instance identifier';
      throw new NetconfError('invalid-value', message, {
        type: 'protocol',
        appTag: 'invalid-lock-specification',
      });
    }
    return {
      textIn: (schema) => canonicalSelect(expression, scope, schema),
      pathsIn: (root, schema) => xpathPaths(root, expression, scope, schema, this.limits),
    };
  }

  /** Selects all or nothing, by an expression of any type, as for events (RFC 5277 3.6). */
  xpathTest(expression: string, scope?: NamespaceScope): Selector {
    return this.xpath(`/self::node()[boolean(${expression})]`, scope);
  }
}

function isWithin(node: DataSchema, ancestor: DataSchema): boolean {
  if (node === ancestor) return true;
  const { parent } = node;
  return (parent.kind === 'container' || parent.kind === 'list') && isWithin(parent, ancestor);
}

/** `parent` with only its keys and the way down `path`; undefined if nothing is at the end. */
function onlyAlong(parent: Branch, [step, ...rest]: Path): Branch | undefined {
  if (!step) return parent;
  const found = nodeAt(parent, [step]);
  const child = found !== undefined && rest.length > 0 ? onlyAlong(found as Branch, rest) : found;
  if (child === undefined) return undefined;
  const { schema, keys } = step;
  const keyCount = parent.schema.kind === 'list' ? parent.schema.keys.length : 0;
  const slots: (Slot | undefined)[] = parent.slots.slice(0, keyCount);
  slots[schema.slot] =
    keys && isRepeated(schema) ? collectionOf(schema, [child as Branch | string]) : child;
  return pruned(parent, slots);
}
