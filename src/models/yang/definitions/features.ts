import { memo, quoted, suggestion } from '../../../base/index.js';
import type { LinkedModule } from '../modules/linked-module.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import { Resolver } from '../resolver.js';
import { isQualifiedName } from '../syntax/arguments.js';
import { all, type Statement } from '../syntax/statement.js';
import { evaluateFeatureExpression } from './feature-expression.js';
import type { Names } from './names.js';

/** The features to turn on, by module. A module that is not named has all of its own on. */
export type FeatureChoice = ReadonlyMap<string, readonly string[]>;

export class Features {
  readonly #features: Resolver<boolean>;
  readonly #conditions = new Map<Statement, boolean>();

  constructor(
    private readonly choice: FeatureChoice,
    private readonly modules: ModuleSet,
    private readonly names: Names,
    private readonly problems: Problems,
  ) {
    this.#features = new Resolver(problems, (feature) => this.#decide(feature));
    for (const [module, features] of choice) this.#checkChoice(module, features);
  }

  /** Whether every `if-feature` among `statements` holds. */
  allow(statements: readonly Statement[]): boolean {
    let allowed = true;
    for (const statement of statements) {
      if (statement.keyword === 'if-feature' && !this.holds(statement)) allowed = false;
    }
    return allowed;
  }

  /** Like {@link allow} for a `uses` or `augment`, about which each of its nodes asks. */
  allowPlacing(statement: Statement): boolean {
    if (statement.children.length === 0) return true;
    return memo(this.#conditions, statement, ({ children }) => this.allow(children));
  }

  holds(ifFeature: Statement): boolean {
    return memo(this.#conditions, ifFeature, () => this.#evaluate(ifFeature));
  }

  /** The features that are on whenever an `if-feature` of plain names and `and` holds. */
  impliedBy(ifFeature: Statement, found = new Set<Statement>()): Statement[] {
    const words = ifFeature.argument
      .split(/[\s()]+/)
      .filter((word) => word !== '' && word !== 'and');
    for (const name of words.includes('or') || words.includes('not') ? [] : words) {
      const feature = this.names.find('feature', ifFeature, name);
      if (!feature || found.size === found.add(feature).size) continue;
      for (const needed of all(feature.children, 'if-feature')) this.impliedBy(needed, found);
    }
    return [...found];
  }

  enabledIn({ body }: LinkedModule): string[] {
    return all(body, 'feature')
      .filter((feature) => this.#features.resolve(feature))
      .map(({ argument }) => argument);
  }

  #evaluate(statement: Statement): boolean {
    const { argument } = statement;
    const isOn = (name: string): boolean => {
      const feature = this.names.find('feature', statement, name);
      return feature === undefined || this.#features.resolve(feature) !== false;
    };
    if (isQualifiedName(argument)) return isOn(argument);
    const allowsExpressions = this.modules.scopeOf(statement).yangVersion === '1.1';
    const value = evaluateFeatureExpression(argument, isOn);
    if (value === undefined || !allowsExpressions) {
      const expected = allowsExpressions
        ? 'feature names joined by and, or, not and parentheses'
        : 'one feature name in YANG 1.0';
      this.problems.error(
        statement,
        `if-feature takes ${expected}, not ${quoted(argument)}`,
        value === undefined ? 'constraint' : 'nothing',
      );
    }
    return value ?? true;
  }

  #decide(feature: Statement): boolean {
    const chosen = this.choice.get(this.modules.scopeOf(feature).owner.module.name);
    const isPossible = this.allow(feature.children);
    if (!chosen) return isPossible;
    const isChosen = chosen.includes(feature.argument);
    if (isChosen && !isPossible) {
      const message = `feature ${feature.argument} is chosen, but its if-feature is false; choose what it needs too`;
      this.problems.error(feature, message);
    }
    return isChosen;
  }

  #checkChoice(moduleName: string, chosen: readonly string[]): void {
    const module = this.modules.named.get(moduleName);
    if (!module) {
      if (chosen.length === 0 && this.problems.isLenient) return;
      const hint = suggestion(moduleName, this.modules.named.keys());
      this.problems.error(
        {},
        `features are chosen for ${moduleName}, which is not loaded${hint}`,
        'nothing',
      );
      return;
    }
    const known = all(module.body, 'feature').map(({ argument }) => argument);
    for (const name of chosen.filter((feature) => !known.includes(feature))) {
      this.problems.error(
        {},
        `${moduleName} has no feature ${name}${suggestion(name, known)}`,
        'nothing',
      );
    }
  }
}
