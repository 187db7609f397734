import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import type { Bounds } from '../schema.js';
import { all, argumentOf, first, isExtensionUse, type Statement } from '../syntax/statement.js';
import { narrowBounds } from './bounds.js';
import { ANY_LENGTH, DEFINING_KEYWORDS, RESTRICTIONS } from './built-in-types.js';
import type { Features } from './features.js';
import { enabledNames, numberNames } from './named-numbers.js';
import { Patterns } from './patterns.js';
import type { TypeTemplate } from './type-template.js';

type Numbers = ReadonlyMap<string, number>;

/** Narrows a type by the substatements of a `type` statement. */
export class Restrictions {
  readonly #patterns: Patterns;
  /** All the enums or bits that were declared, by those of them that the features allow. */
  readonly #declared = new Map<Numbers, Numbers>();

  constructor(
    private readonly modules: ModuleSet,
    private readonly features: Features,
    private readonly problems: Problems,
  ) {
    this.#patterns = new Patterns(modules, problems);
  }

  apply(base: TypeTemplate, type: Statement): TypeTemplate {
    const restrictions = type.children.filter((child) => this.#restricts(child, base, type));
    if (restrictions.length === 0) return base;
    switch (base.kind) {
      case 'integer':
        return { ...base, range: this.#narrow(base.range, type, 'range') };
      case 'decimal64':
        return { ...base, range: this.#narrow(base.range, type, 'range', base.fractionDigits) };
      case 'binary':
        return { ...base, length: this.#length(base.length, type) };
      case 'string': {
        const own = all(restrictions, 'pattern').flatMap(
          (each) => this.#patterns.compile(each) ?? [],
        );
        this.problems.spend(type, base.patterns.length);
        return {
          ...base,
          length: this.#length(base.length, type),
          patterns: base.patterns.concat(own),
        };
      }
      case 'enumeration':
        return { ...base, values: this.#names(base.values, type, 'enum') };
      case 'bits':
        return { ...base, positions: this.#names(base.positions, type, 'bit') };
      case 'leafref':
      case 'instance-identifier':
        return {
          ...base,
          requireInstance: argumentOf(restrictions, 'require-instance') === 'true',
        };
      default:
        return base;
    }
  }

  #restricts(child: Statement, { kind, typedefs }: TypeTemplate, type: Statement): boolean {
    if (isExtensionUse(child)) return false;
    if (!RESTRICTIONS[kind].includes(child.keyword)) {
      if (child.keyword === DEFINING_KEYWORDS.get(type.argument)) return false;
      this.problems.error(child, `${child.keyword} does not apply to type ${type.argument}`);
      return false;
    }
    const isNamed = kind === 'enumeration' || kind === 'bits';
    const needs11 = kind === 'leafref' || (isNamed && typedefs.length > 0);
    if (needs11 && this.modules.scopeOf(type).yangVersion === '1') {
      this.problems.error(
        child,
        `${child.keyword} in type ${type.argument} needs YANG 1.1`,
        'nothing',
      );
    }
    return true;
  }

  #narrow(base: Bounds, type: Statement, keyword: string, fractionDigits = 0): Bounds {
    const statement = first(type.children, keyword);
    if (!statement) return base;
    this.problems.spend(statement, base.intervals.length);
    return narrowBounds(base, statement, fractionDigits, this.problems);
  }

  #length(base: Bounds | undefined, type: Statement): Bounds | undefined {
    return first(type.children, 'length') ? this.#narrow(base ?? ANY_LENGTH, type, 'length') : base;
  }

  #names(enabledInBase: Numbers, type: Statement, keyword: 'enum' | 'bit'): Numbers {
    const base = this.#declared.get(enabledInBase);
    const declared = numberNames(type, keyword, base, this.problems);
    const enabled = enabledNames(type, declared, base && enabledInBase, this.features);
    this.#declared.set(enabled, declared);
    return enabled;
  }
}
