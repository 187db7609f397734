import { memo, suggestion } from '../../../base/index.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Loss, Problems } from '../problems.js';
import type { Module } from '../schema.js';
import { all, argumentOf, first, splitName, type Statement, topOf } from '../syntax/statement.js';

type Scope = readonly Statement[];
export type DefinitionKind = 'typedef' | 'grouping' | 'identity' | 'feature' | 'extension';

const LOSSES: Partial<Record<DefinitionKind, Loss>> = { grouping: 'node', extension: 'nothing' };
const FEWEST_INDEXED = 64;
const STATUSES = ['current', 'deprecated', 'obsolete'];

/** Finds the definition that a name refers to (RFC 7950 5.5 and 6.2.1). */
export class Names {
  readonly #indexes = new Map<DefinitionKind, Map<Scope, Map<string, Statement>>>();
  readonly #groupings = new Map<Statement, Statement | null>();
  readonly #statuses = new Map<Statement, string>();

  constructor(
    private readonly modules: ModuleSet,
    private readonly problems: Problems,
  ) {}

  /** Reports an error if there is none. `alsoKnown` only widens the suggestion. */
  find(
    kind: DefinitionKind,
    reference: Statement,
    text = reference.argument,
    alsoKnown: readonly string[] = [],
  ): Statement | undefined {
    const [prefix, name] = splitName(text);
    const loss = LOSSES[kind];
    const module = this.modules.moduleAt(reference, prefix, loss);
    if (!module) return undefined;
    const isLocal = module === this.modules.scopeOf(reference).owner;
    const scopes = isLocal ? this.#scopesAround(reference) : [module.body];
    const found = this.#findIn(scopes, kind, name);
    if (found && isLocal && !this.problems.isLenient) {
      this.#checkStatus(reference, found);
      this.#checkIncluded(reference, found);
    }
    if (found) return found;
    const known = scopes.flatMap((scope) => [...this.#index(scope, kind).keys()]);
    const hint = suggestion(name, known.concat(alsoKnown));
    const remedy = isLocal ? '' : otherRevision(module.module);
    this.problems.error(
      reference,
      `${module.module.name} has no ${kind} ${name}${hint}${remedy}`,
      loss,
    );
    return undefined;
  }

  groupingOf(uses: Statement): Statement | undefined {
    return memo(this.#groupings, uses, () => this.find('grouping', uses) ?? null) ?? undefined;
  }

  /** A name is defined once in its scope, and hides none of the scopes around it. */
  checkUnique(kind: DefinitionKind, definition: Statement): void {
    const scopes = this.#scopesAround(definition).reverse();
    const other = this.#findIn(scopes, kind, definition.argument);
    if (!other || other === definition) return;
    const message = `${kind} ${definition.argument} is already defined at ${other.file}:${other.line}; rename one`;
    this.problems.error(definition, message);
  }

  #findIn(scopes: readonly Scope[], kind: DefinitionKind, name: string): Statement | undefined {
    for (const scope of scopes) {
      // Most scopes are small, and define nothing.
      if (scope.length < FEWEST_INDEXED && !first(scope, kind)) continue;
      const found = this.#index(scope, kind).get(name);
      if (found) return found;
    }
    return undefined;
  }

  /** Innermost first. */
  #scopesAround(statement: Statement): Scope[] {
    const scopes: Scope[] = [];
    for (let outer = statement.parent; outer?.parent; outer = outer.parent) {
      if (outer.keyword !== 'leaf') scopes.push(outer.children);
    }
    scopes.push(this.modules.scopeOf(statement).owner.body);
    return scopes;
  }

  #index(scope: Scope, kind: DefinitionKind): ReadonlyMap<string, Statement> {
    const indexes = memo(this.#indexes, kind, () => new Map<Scope, Map<string, Statement>>());
    return memo(indexes, scope, () => {
      const index = new Map<string, Statement>();
      for (const statement of scope) {
        const { keyword, argument } = statement;
        if (keyword === kind && !index.has(argument)) index.set(argument, statement);
      }
      return index;
    });
  }

  /** In YANG 1.0 a submodule sees only those that it includes (RFC 6020 7.2.2). */
  #checkIncluded(reference: Statement, definition: Statement): void {
    const [user, owner] = [topOf(reference), topOf(definition)];
    if (
      user === owner ||
      user.keyword !== 'submodule' ||
      this.modules.scopeOf(user).yangVersion !== '1'
    )
      return;
    if (all(user.children, 'include').some(({ argument }) => argument === owner.argument)) return;
    const message = `in YANG 1.0, submodule ${user.argument} cannot use the definitions of ${owner.argument} unless it includes it`;
    this.problems.warning(user, message);
  }

  // RFC 7950 7.21.2 forbids this, but published modules do it and the meaning is plain.
  #checkStatus(reference: Statement, definition: Statement): void {
    const status = ownStatus(definition);
    if (status === 'current') return;
    for (let outer = reference.parent; outer; outer = outer.parent) {
      if (STATUSES.indexOf(memo(this.#statuses, outer, ownStatus)) >= STATUSES.indexOf(status))
        return;
    }
    const message = `${definition.keyword} ${definition.argument} is ${status}, so what uses it should be too`;
    this.problems.warning(reference, message);
  }
}

function otherRevision({ revision }: Module): string {
  if (revision === undefined) return '';
  return ` (this is revision ${revision}; give another with --yang)`;
}

function ownStatus({ children }: Statement): string {
  return argumentOf(children, 'status') ?? 'current';
}
