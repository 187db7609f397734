import { InputError, type Diagnostic } from '../../../base/index.js';
import type {
  Definition,
  Import,
  ObjectDefinition,
  ParsedModule,
  TypeDefinition,
} from '../smi/definitions.js';

/**
 * Where a module came from. Those of the SMI itself, and a `spare` (the user's own copy of a
 * shipped module), have no YANG module that another could refer to.
 */
export type Origin = 'given' | 'found' | 'shipped' | 'smi' | 'spare';

export type Declared<Kind extends Definition = Definition> = Kind & { readonly mib: Mib };
export type MibObject = Declared<ObjectDefinition>;
export type MibType = Declared<TypeDefinition>;

/** A parsed module whose definitions know where they belong. */
export class Mib {
  readonly name: string;
  readonly imports: readonly Import[];
  readonly definitions: readonly Declared[];
  /** The first definition of each name. */
  readonly named = new Map<string, Declared>();
  readonly importOf = new Map<string, Import>();

  constructor(
    readonly parsed: ParsedModule,
    readonly file: string,
    readonly origin: Origin,
  ) {
    this.name = parsed.name;
    this.imports = parsed.imports;
    this.definitions = parsed.definitions.map((definition) => ({ ...definition, mib: this }));
    for (const definition of this.definitions.toReversed())
      this.named.set(definition.name, definition);
    for (const clause of this.imports)
      for (const name of clause.names) this.importOf.set(name, clause);
  }
}

/** A place in a module. */
export interface Site {
  readonly mib: Mib;
  readonly line?: number;
}

export function diagnosticAt({ mib, line }: Site, message: string): Diagnostic {
  return { message, file: mib.file, line };
}

export function faultAt(site: Site, message: string): InputError {
  return new InputError(diagnosticAt(site, message));
}
