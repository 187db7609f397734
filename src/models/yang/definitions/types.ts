import { quoted } from '../../../base/index.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import { Resolver } from '../resolver.js';
import type { Bounds } from '../schema.js';
import { all, first, type Statement } from '../syntax/statement.js';
import { fullBounds } from './bounds.js';
import { BUILT_IN_NAMES, DEFINING_KEYWORDS, PLAIN_TYPES } from './built-in-types.js';
import type { Extensions } from './extensions.js';
import type { Identities } from './identities.js';
import { parseLeafrefPath } from './leafref-path.js';
import type { Names } from './names.js';
import type { Restrictions } from './restrictions.js';
import { membersOf, type TypeTemplate } from './type-template.js';

export interface CompiledType {
  readonly template: TypeTemplate;
  /** The `default` of the nearest typedef that has one. */
  readonly default: Statement | undefined;
}

const PLAIN = new Map<string, CompiledType>(
  [...PLAIN_TYPES].map(([name, template]) => [name, { template, default: undefined }]),
);

interface Parts {
  readonly modules: ModuleSet;
  readonly names: Names;
  readonly identities: Identities;
  readonly extensions: Extensions;
  readonly restrictions: Restrictions;
  readonly problems: Problems;
}

/** Compiles `type` and `typedef` statements, each once. Undefined follows an error. */
export class Types {
  readonly #types = new Map<Statement, CompiledType | undefined>();
  /** A release says `uint32 { range 1..65535; }` and the like thousands of times. */
  readonly #ranges = new Map<string, CompiledType>();
  readonly #typedefs: Resolver<CompiledType>;
  #depth = 0;

  constructor(private readonly parts: Parts) {
    this.#typedefs = new Resolver(parts.problems, (typedef) => this.#derive(typedef));
  }

  /** The type among the substatements of a leaf, leaf-list or typedef. */
  among(statements: readonly Statement[]): CompiledType | undefined {
    const type = first(statements, 'type');
    return type && this.compile(type);
  }

  compile(type: Statement): CompiledType | undefined {
    const plain = type.children.length === 0 ? PLAIN.get(type.argument) : undefined;
    if (plain) return plain;
    const range = onlyRangeOf(type);
    const alike = range === undefined ? undefined : this.#ranges.get(range);
    if (alike) return alike;
    const known = this.#types.get(type);
    if (known || this.#types.has(type)) return known;
    this.parts.problems.checkNesting(type, ++this.#depth, 'types');
    const base = this.#baseOf(type);
    this.#depth--;
    const compiled =
      base && type.children.length > 0
        ? { template: this.parts.restrictions.apply(base.template, type), default: base.default }
        : base;
    const isNarrowed = compiled && base && boundsOf(compiled.template) !== boundsOf(base.template);
    if (range !== undefined && isNarrowed) this.#ranges.set(range, compiled);
    else this.#types.set(type, compiled);
    return compiled;
  }

  typedef(typedef: Statement): CompiledType | undefined {
    return this.#typedefs.resolve(typedef);
  }

  #baseOf(type: Statement): CompiledType | undefined {
    if (BUILT_IN_NAMES.includes(type.argument)) {
      const template = PLAIN_TYPES.get(type.argument) ?? this.#define(type);
      return template && { template, default: undefined };
    }
    const typedef = this.parts.names.find('typedef', type, type.argument, BUILT_IN_NAMES);
    return typedef && this.typedef(typedef);
  }

  #derive(typedef: Statement): CompiledType | undefined {
    const { modules, extensions, problems } = this.parts;
    const base = this.among(typedef.children);
    if (!base) return undefined;
    const own = {
      module: modules.scopeOf(typedef).owner.module.name,
      name: typedef.argument,
      extensions: extensions.among(typedef.children),
    };
    const typedefs = [own, ...base.template.typedefs];
    problems.checkNesting(typedef, typedefs.length, 'types');
    if (base.template.kind === 'string') problems.spend(typedef, base.template.patterns.length);
    return {
      template: { ...base.template, typedefs },
      default: first(typedef.children, 'default') ?? base.default,
    };
  }

  #define(type: Statement): TypeTemplate | undefined {
    const keyword = DEFINING_KEYWORDS.get(type.argument) ?? '';
    const defining = first(type.children, keyword);
    if (!defining) {
      this.parts.problems.error(type, `type ${type.argument} needs its ${keyword} statement`);
      return undefined;
    }
    switch (type.argument) {
      case 'enumeration':
        return { kind: 'enumeration', values: new Map(), typedefs: [] };
      case 'bits':
        return { kind: 'bits', positions: new Map(), typedefs: [] };
      case 'identityref':
        return this.#identityref(type);
      case 'decimal64':
        return decimal64(Number(defining.argument));
      case 'leafref':
        return this.#leafref(defining);
      default:
        return this.#union(type);
    }
  }

  #identityref(type: Statement): TypeTemplate | undefined {
    const bases = this.parts.identities.basesOf(type);
    return bases.length > 0 ? { kind: 'identityref', bases, typedefs: [] } : undefined;
  }

  #leafref(statement: Statement): TypeTemplate | undefined {
    const path = parseLeafrefPath(statement.argument);
    if (path?.through) {
      this.parts.problems.warning(
        statement,
        'RFC 7950 does not allow deref() in a path; following it',
      );
    }
    if (path) return { kind: 'leafref', statement, path, requireInstance: true, typedefs: [] };
    const message = `path takes the form /p:a/p:b or ../a[key = current()/../b]/c, not ${quoted(statement.argument)}`;
    this.parts.problems.error(statement, message);
    return undefined;
  }

  #union(type: Statement): TypeTemplate | undefined {
    const { modules, problems } = this.parts;
    const types = all(type.children, 'type').map((member) => this.compile(member));
    const members = types.flatMap((member) => {
      const flattened = member ? membersOf(member.template) : [];
      problems.spend(type, flattened.length);
      return flattened;
    });
    const late = members.find(({ kind }) => kind === 'empty' || kind === 'leafref');
    if (late && modules.scopeOf(type).yangVersion === '1') {
      problems.warning(type, `type ${late.kind} in a union needs YANG 1.1`);
    }
    return types.includes(undefined) ? undefined : { kind: 'union', members, typedefs: [] };
  }
}

/** The text of a built-in type that has one bare range or length and nothing else. */
function onlyRangeOf({ argument, children: [only, another] }: Statement): string | undefined {
  if (!only || another || only.children.length > 0 || !PLAIN.has(argument)) return undefined;
  return `${argument} ${only.keyword} ${only.argument}`;
}

function boundsOf(type: TypeTemplate): Bounds | undefined {
  return 'range' in type ? type.range : 'length' in type ? type.length : undefined;
}

function decimal64(fractionDigits: number): TypeTemplate {
  const range = fullBounds(-(2n ** 63n), 2n ** 63n - 1n, fractionDigits);
  return { kind: 'decimal64', fractionDigits, range, typedefs: [] };
}
