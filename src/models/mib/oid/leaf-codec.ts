import {
  parseValue,
  ValueError,
  type LeafSchema,
  type Schema,
  type YangType,
} from '../../yang/index.js';
import type { SmiValue } from './smi-value.js';
import { syntaxesOf, type Syntax } from './syntax.js';

/** Turns the values of one leaf into SMI values, and back. */
export class LeafCodec {
  private constructor(
    readonly leaf: LeafSchema,
    /** For a union, that of its first member. */
    readonly syntax: Syntax,
    private readonly members: readonly Syntax[],
    private readonly schema: Schema,
  ) {}

  /** Undefined if SMI has nothing like the leaf's type. */
  static of(leaf: LeafSchema, schema: Schema): LeafCodec | undefined {
    const members = syntaxesOf(leaf);
    return members[0] && new LeafCodec(leaf, members[0], members, schema);
  }

  get isUnion(): boolean {
    return this.members.length > 1;
  }

  /** Undefined if SNMP cannot carry the value, as when text does not fit its display hint. */
  toSmi(canonical: string): SmiValue | undefined {
    if (!this.isUnion) return this.syntax.toSmi(canonical);
    return this.members
      .find((member) => this.checked(member.yangType, canonical) !== undefined)
      ?.toSmi(canonical);
  }

  /** The canonical value; undefined if the leaf's type has no such value. */
  fromSmi(value: SmiValue): string | undefined {
    for (const member of this.members) {
      const text = member.toText(value);
      const canonical = text === undefined ? undefined : this.checked(member.yangType, text);
      if (canonical !== undefined) return canonical;
    }
    return undefined;
  }

  private checked(type: YangType, text: string): string | undefined {
    try {
      return parseValue(type, text, { schema: this.schema, moduleOf: () => undefined });
    } catch (error) {
      if (error instanceof ValueError) return undefined;
      throw error;
    }
  }
}
