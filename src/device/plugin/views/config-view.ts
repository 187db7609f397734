import type { Branch } from '../../../data/index.js';
import type { Config, Index, IndexDefinition } from '../api.js';
import { IndexView } from '../indexes/index-view.js';
import type { IndexVersion } from '../indexes/update-indexes.js';
import { NodeView, type Scope } from './node-view.js';

export class ConfigView extends NodeView implements Config {
  readonly #versionOf: (definition: IndexDefinition) => IndexVersion | undefined;
  #views: Map<IndexDefinition, Index> | undefined;

  constructor(
    scope: Scope,
    root: Branch,
    versionOf: (definition: IndexDefinition) => IndexVersion | undefined,
  ) {
    super(scope, root, undefined);
    this.#versionOf = versionOf;
  }

  index(definition: IndexDefinition): Index {
    let view = this.#views?.get(definition);
    if (!view) {
      view = new IndexView(this, this.#versionOf(definition));
      (this.#views ??= new Map()).set(definition, view);
    }
    return view;
  }
}
