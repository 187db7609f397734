import type { LinkedModule } from '../modules/linked-module.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import { Resolver } from '../resolver.js';
import type { Identity } from '../schema.js';
import { all, type Statement } from '../syntax/statement.js';
import type { Features } from './features.js';
import type { Names } from './names.js';

export class Identities {
  readonly #identities: Resolver<Identity>;

  constructor(
    private readonly modules: ModuleSet,
    private readonly names: Names,
    private readonly features: Features,
    private readonly problems: Problems,
  ) {
    this.#identities = new Resolver(problems, (statement) => this.#compile(statement));
  }

  /** The identities that the `base` statements of an identity or identityref name. */
  basesOf({ children }: Statement): Identity[] {
    return all(children, 'base').flatMap((base) => {
      const definition = this.names.find('identity', base);
      return (definition && this.#identities.resolve(definition)) ?? [];
    });
  }

  enabledIn({ body }: LinkedModule): Map<string, Identity> {
    const identities = new Map<string, Identity>();
    for (const statement of all(body, 'identity')) {
      const identity = this.#identities.resolve(statement);
      if (identity && this.features.allow(statement.children))
        identities.set(identity.name, identity);
    }
    return identities;
  }

  #compile(statement: Statement): Identity {
    const { module } = this.modules.scopeOf(statement).owner;
    const ancestors = new Set<string>();
    for (const base of this.basesOf(statement)) {
      this.problems.spend(statement, base.ancestors.size);
      ancestors.add(base.id);
      for (const id of base.ancestors) ancestors.add(id);
    }
    const name = statement.argument;
    return { id: `${module.name}:${name}`, name, module, ancestors };
  }
}
