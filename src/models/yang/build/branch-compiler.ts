import type { Definitions } from '../definitions/definitions.js';
import type { BranchSchema, RootSchema, Schema, YangType } from '../schema.js';
import { forgetChildren, type Node, type Parent } from '../tree/node.js';
import { bindType, checkChains } from './bind-types.js';
import { checkConditions } from './check-conditions.js';
import { Defaults } from './defaults.js';
import type { BranchSource } from './lazy-branch.js';
import { NodeBuilder } from './node-builder.js';
import { type Contents, type OpenLeaf, placeIn } from './place.js';

const AT_TOP = { config: true, status: 'current', inMessage: false, inKeylessList: false } as const;

/**
 * Compiles branches one at a time: first the nodes, then what has to look at other nodes. Looking
 * compiles more branches, so the second step is queued and never runs inside itself.
 */
export class BranchCompiler {
  readonly builder: NodeBuilder;
  readonly defaults: Defaults;
  readonly #unchecked: BranchSchema[] = [];
  #isBusy = false;

  /** `schema.root` is filled in by {@link compileRoot}. */
  constructor(
    private readonly schema: Schema,
    private readonly definitions: Definitions,
  ) {
    this.builder = new NodeBuilder(definitions, this);
    this.defaults = new Defaults(schema, definitions);
  }

  compileRoot(top: Parent): void {
    const { root } = this.schema;
    this.#run(root, () => {
      const made = this.builder.contentsOf(top, placeIn(root, AT_TOP));
      const { children, childrenNamed, choices, operations, notifications } = made;
      const contents = { children, childrenNamed, choices, operations, notifications };
      Object.assign(root, contents satisfies Omit<RootSchema, 'kind'>);
    });
  }

  compile(branch: BranchSchema, source: BranchSource, publish: (made: Contents) => void): void {
    const { node, inherited } = source;
    this.#run(branch, () => {
      publish(this.builder.contentsOf(node, placeIn(branch, inherited)));
      forgetChildren(node);
    });
  }

  #run(branch: BranchSchema, makeNodes: () => void): void {
    const isOutermost = !this.#isBusy;
    this.#isBusy = true;
    try {
      makeNodes();
      this.#unchecked.push(branch);
      while (isOutermost && this.#unchecked.length > 0) this.#finishQueued();
    } finally {
      if (isOutermost) this.#isBusy = false;
    }
  }

  #finishQueued(): void {
    const leaves = this.builder.openLeaves;
    const broken = new Set<OpenLeaf>();
    const bound: [OpenLeaf, Node][] = [];
    const { definitions } = this;
    const typeOf = (leaf: OpenLeaf): YangType => {
      const node = leaves.get(leaf);
      if (!node) return leaf.type;
      leaves.delete(leaf);
      if (!bindType(leaf, { node, definitions, typeOf })) broken.add(leaf);
      bound.push([leaf, node]);
      return leaf.type;
    };
    const bindQueued = (): void => {
      const start = bound.length;
      for (const leaf of leaves.keys()) typeOf(leaf);
      checkChains(bound.slice(start), broken, this.definitions.problems);
    };
    bindQueued();
    const branches = this.#unchecked.splice(0);
    for (const [leaf, node] of bound) {
      if (!broken.has(leaf)) this.defaults.assign(leaf, node, bindQueued);
    }
    for (const branch of branches) checkConditions(branch, this.definitions.problems);
  }
}
