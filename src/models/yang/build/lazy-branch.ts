import type { BranchSchema } from '../schema.js';
import type { Node } from '../tree/node.js';
import type { Contents, Inherited } from './place.js';

/** All that it takes to compile the contents of a branch. */
export interface BranchSource {
  readonly node: Node;
  readonly inherited: Inherited;
  readonly compiler: {
    /** `publish` is called before types are bound, since a leafref may lead back to the branch. */
    compile(branch: BranchSchema, source: BranchSource, publish: (made: Contents) => void): void;
  };
}

const OF_ANY = ['children', 'childrenNamed', 'choices', 'operations', 'notifications'] as const;
const OF_LIST = [...OF_ANY, 'keys', 'unique'] as const;

/**
 * A container, list, notification, input or output, whose contents are compiled when first read.
 * A maker's release has a million nodes, of which a device uses a few thousand.
 */
export class LazyBranch {
  /** They go on each instance, so that a branch can be spread like any other schema node. */
  static readonly #getters = Object.fromEntries(
    OF_LIST.map((name) => {
      function get(this: LazyBranch) {
        return (this.#contents ?? this.#compile())[name];
      }
      return [name, { get, enumerable: true }];
    }),
  ) as Record<keyof Contents, PropertyDescriptor>;

  #source: BranchSource | undefined;
  #contents: Contents | undefined;

  private constructor(source: BranchSource) {
    this.#source = source;
    for (const name of source.node.keyword === 'list' ? OF_LIST : OF_ANY) {
      Object.defineProperty(this, name, LazyBranch.#getters[name]);
    }
  }

  /** `fields` and the contents that `source` will give. */
  static of<Fields extends object>(source: BranchSource, fields: Fields): Fields & Contents {
    return Object.assign(new LazyBranch(source) as unknown as Contents, fields);
  }

  /** Undefined once the contents are compiled. */
  static sourceOf(branch: BranchSchema): BranchSource | undefined {
    return #source in branch ? branch.#source : undefined;
  }

  /** A twin of a branch that is not compiled yet, whose contents the schema will not hold on to. */
  static scratchCopy(branch: BranchSchema, source: BranchSource): BranchSchema {
    const copy = new LazyBranch(source) as unknown as Record<string, unknown>;
    for (const key of Object.keys(branch)) {
      if (!(key in LazyBranch.#getters)) copy[key] = branch[key as keyof BranchSchema];
    }
    return copy as unknown as BranchSchema;
  }

  #compile(): Contents {
    this.#source?.compiler.compile(this as unknown as BranchSchema, this.#source, (made) => {
      this.#contents = made;
      this.#source = undefined;
    });
    return this.#contents as Contents;
  }
}
