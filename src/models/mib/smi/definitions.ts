// What a MIB module says, before any name is resolved. It is plain JSON, so integers are text.

export type Status = 'current' | 'deprecated' | 'obsolete';

export type Access =
  'not-accessible' | 'accessible-for-notify' | 'read-only' | 'read-write' | 'read-create';

export interface Prose {
  readonly description?: string;
  readonly reference?: string;
  readonly organization?: string;
  readonly contact?: string;
}

/** The ends of a range: decimal integers, `MIN` or `MAX`. */
export type WrittenRange = readonly [min: string, max: string];

export interface Syntax {
  /** A type's name, or INTEGER, BITS, OCTET STRING, OBJECT IDENTIFIER, SEQUENCE (OF) or CHOICE. */
  readonly name: string;
  readonly labels?: readonly (readonly [label: string, value: string])[];
  readonly range?: readonly WrittenRange[];
  readonly size?: readonly WrittenRange[];
}

/** `{ parent 1 2 }`; without a parent the arcs start at the root. */
export interface OidValue {
  readonly parent?: string;
  readonly arcs: readonly number[];
}

export type Literal =
  | { readonly kind: 'number' | 'name' | 'text' | 'hex' | 'binary'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly string[] };

interface Common {
  readonly name: string;
  readonly line?: number;
  readonly status?: Status;
  readonly prose?: Prose;
}

/** A name for an OID. An `identity` is an OBJECT-IDENTITY; YANG has nothing for `conformance`. */
export interface NodeDefinition extends Common {
  readonly kind: 'node' | 'identity' | 'conformance';
  readonly oid: OidValue;
}

export interface Revision {
  readonly date: string;
  readonly prose?: Prose;
}

export interface ModuleIdentity extends Common {
  readonly kind: 'module';
  readonly oid: OidValue;
  readonly revisions: readonly Revision[];
}

/** A TEXTUAL-CONVENTION or a plain type assignment. */
export interface TypeDefinition extends Common {
  readonly kind: 'type';
  readonly syntax: Syntax;
  readonly hint?: string;
}

/** The facts that the row rules take from a DESCRIPTION. */
export interface Clues {
  /** A pointer may name a row that is not there. */
  readonly mayDangle?: true;
  /** The names it mentions that could be an address's type. */
  readonly typeNames?: readonly string[];
}

export interface ObjectDefinition extends Common, Clues {
  readonly kind: 'object';
  readonly oid: OidValue;
  readonly syntax: Syntax;
  readonly access: Access;
  readonly units?: string;
  /** Objects by name; SMIv1 also allows types (RFC 1212 4.1.6). */
  readonly index?: readonly Syntax[];
  readonly implied?: true;
  readonly augments?: string;
  readonly defval?: Literal;
}

/** A NOTIFICATION-TYPE, or a TRAP-TYPE with the OID of RFC 3584 2.1.2. */
export interface NotificationDefinition extends Common {
  readonly kind: 'notification';
  readonly oid: OidValue;
  readonly objects: readonly string[];
}

/** A definition that could not be read. It is an error only to those who need it. */
export interface BrokenDefinition extends Common {
  readonly kind: 'broken';
  readonly fault: string;
}

export type Definition =
  | NodeDefinition
  | ModuleIdentity
  | TypeDefinition
  | ObjectDefinition
  | NotificationDefinition
  | BrokenDefinition;

export interface Import {
  readonly from: string;
  readonly names: readonly string[];
  readonly line?: number;
}

export interface ParsedModule {
  readonly name: string;
  readonly imports: readonly Import[];
  readonly definitions: readonly Definition[];
}
