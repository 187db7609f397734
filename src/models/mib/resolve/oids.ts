import { faultAt, type Declared } from '../library/mib.js';
import { MAX_ARCS, type Oid } from '../oid/oid.js';
import type { Names } from './names.js';

export class Oids {
  private readonly known = new Map<Declared, Oid>();

  constructor(private readonly names: Names) {}

  of(definition: Declared, below: readonly Declared[] = []): Oid {
    const known = this.known.get(definition);
    if (known) return known;
    const { name } = definition;
    if (!('oid' in definition)) {
      throw faultAt(below.at(-1) ?? definition, `${name} is a type, but is used as an OID`);
    }
    if (below.includes(definition))
      throw faultAt(definition, `the OID of ${name} depends on itself`);
    const tooLong = () =>
      faultAt(definition, `an OID through ${name} has over ${MAX_ARCS} numbers`);
    if (below.length > MAX_ARCS) throw tooLong();
    const parent = this.writtenParent(definition);
    const oid = [
      ...(parent ? this.of(parent, [...below, definition]) : []),
      ...definition.oid.arcs,
    ];
    if (oid.length > MAX_ARCS) throw tooLong();
    this.known.set(definition, oid);
    return oid;
  }

  /** The definition that an OID value starts from. */
  writtenParent(definition: Declared): Declared | undefined {
    const parent = 'oid' in definition ? definition.oid.parent : undefined;
    return parent === undefined ? undefined : this.names.lookUp(parent, definition);
  }
}
