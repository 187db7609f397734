import { faultAt, type MibType, type Site } from '../library/mib.js';
import type { Syntax } from '../smi/definitions.js';
import type { Names } from './names.js';
import { refineType, withHint } from './refine-type.js';
import { BASE_TYPES, type SmiType } from './smi-type.js';

/** Whatever has a SYNTAX. */
export interface Typed extends Site {
  readonly name: string;
  readonly syntax: Syntax;
  readonly hint?: string | undefined;
}

const STRUCTURES = new Set(['SEQUENCE', 'SEQUENCE OF', 'CHOICE']);
const lettersOf = (name: string) => name.toLowerCase().replace(/[-_ ]/g, '');
const BASE_TYPES_IN_ANY_SPELLING = new Map([
  ...Array.from(BASE_TYPES.keys(), (name) => [lettersOf(name), name] as const),
  ['string', 'OCTET STRING'],
  ['hexstring', 'OCTET STRING'],
]);

export const isStructure = ({ syntax }: Typed): boolean => STRUCTURES.has(syntax.name);

export class Types {
  private readonly known = new Map<Typed, SmiType>();

  constructor(
    private readonly names: Names,
    private readonly maxNesting: number,
  ) {}

  of(typed: Typed, depth = 0): SmiType {
    const known = this.known.get(typed);
    if (known) return known;
    if (depth > this.maxNesting) {
      const limit = `over ${this.maxNesting} others`;
      throw faultAt(typed, `the type ${typed.name} is built on itself, or on ${limit}`);
    }
    const warn = (message: string) => this.names.warn(typed, `in ${typed.name}: ${message}`);
    const refined = refineType(this.named(typed, depth), typed.syntax, warn);
    const type = this.asStandard(
      typed,
      typed.hint === undefined ? refined : withHint(refined, typed.hint, warn),
    );
    this.known.set(typed, type);
    return type;
  }

  private named(typed: Typed, depth: number): SmiType {
    const { name } = typed.syntax;
    if (BASE_TYPES.has(name)) this.names.checkBaseType(name, typed);
    const base = BASE_TYPES.get(name) ?? this.misspeltBase(typed);
    if (base) return { base, conventions: [] };
    const parent = isStructure(typed) ? undefined : this.names.lookUp(name, typed);
    if (parent?.kind !== 'type' || isStructure(parent)) {
      throw faultAt(
        typed,
        `${typed.name} has the SYNTAX ${name}, which is not the type of a value`,
      );
    }
    return this.derivedFrom(parent, depth);
  }

  private misspeltBase(typed: Typed): SmiType['base'] | undefined {
    const { name } = typed.syntax;
    const meant = BASE_TYPES_IN_ANY_SPELLING.get(lettersOf(name));
    const source = this.names.library.find(typed.mib.importOf.get(name)?.from ?? 'SNMPv2-SMI');
    if (meant === undefined || typed.mib.named.has(name) || source?.named.has(name))
      return undefined;
    this.names.warn(typed, `there is no type ${name}; using ${meant}`);
    return BASE_TYPES.get(meant);
  }

  private derivedFrom(parent: MibType, depth: number): SmiType {
    const type = this.of(parent, depth + 1);
    return { ...type, parent, restricts: false, conventions: [parent.name, ...type.conventions] };
  }

  /**
   * SMIv1 modules define the standard conventions again, without hints. Such a copy means the
   * original. RFC1213-MIB is left as routers publish it.
   */
  private asStandard(typed: Typed, type: SmiType): SmiType {
    const { name, mib } = typed;
    if (!/^(?:DisplayString|RowStatus|StorageType)$/.test(name) || type.parent) return type;
    const standard = this.names.library.find('SNMPv2-TC')?.named.get(name);
    if (standard?.kind !== 'type' || standard.mib === mib || mib.name === 'RFC1213-MIB')
      return type;
    const original = this.derivedFrom(standard, 0);
    if (original.base !== type.base) return type;
    if (!original.labels) return { ...type, hint: type.hint ?? original.hint };
    const agrees = [...(type.labels ?? [])].every(
      ([label, value]) => original.labels?.get(label) === value,
    );
    return type.labels && agrees ? original : type;
  }
}
