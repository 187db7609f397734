// The compiled schema. It is immutable, and shared by all devices of a process.
import type { Expression } from './xpath/expression.js';

export interface Position {
  readonly file: string;
  readonly line: number;
}

export interface Submodule {
  readonly name: string;
  readonly revision: string | undefined;
  readonly text: string;
}

export interface Module extends Submodule {
  readonly namespace: string;
  readonly prefix: string;
  readonly yangVersion: '1' | '1.1';
  /** False for a module that is only imported (RFC 7950 5.6.5). */
  readonly implemented: boolean;
  /** The features that are on. */
  readonly features: readonly string[];
  /** The names of the modules that deviate this one. */
  readonly deviatedBy: readonly string[];
  readonly submodules: readonly Submodule[];
  /** The names of the modules that it or its submodules import. */
  readonly imports: readonly string[];
  readonly identities: ReadonlyMap<string, Identity>;
  readonly extensions: readonly Extension[];
  /** The type of each annotation that it defines (RFC 7952), unless that type has a fault. */
  readonly annotations: ReadonlyMap<string, YangType>;
}

export interface Identity {
  /** `module:name`, which is also the canonical value of an identityref. */
  readonly id: string;
  readonly name: string;
  readonly module: Module;
  /** The ids of every identity that this one is derived from, directly or not. */
  readonly ancestors: ReadonlySet<string>;
}

/** A use of an extension statement, such as `smiv2:oid "1.3.6"`. */
export interface Extension {
  /** The name of the module that defines the extension. */
  readonly module: string;
  readonly name: string;
  readonly argument: string | undefined;
  readonly children: readonly Extension[];
}

export interface XPath {
  readonly text: string;
  readonly expression: Expression;
  /** The prefixes of the module in which the expression is written. */
  readonly prefixes: ReadonlyMap<string, Module>;
  /** The module of node names that have no prefix (RFC 7950 6.4.1). */
  readonly nodeModule: Module;
  /** The module of identity names that have no prefix. */
  readonly sourceModule: Module;
  readonly position: Position;
}

export interface ErrorText {
  readonly errorMessage: string | undefined;
  readonly errorAppTag: string | undefined;
}

export interface Must extends ErrorText {
  readonly xpath: XPath;
}

export interface When {
  readonly xpath: XPath;
  /** 'parent' for a `when` of an augment, uses, choice or case (RFC 7950 7.21.5). */
  readonly context: 'self' | 'parent';
}

/** A `range` or `length`. The bounds of a decimal64 are scaled by its fraction digits. */
export interface Bounds extends ErrorText {
  readonly text: string;
  readonly intervals: readonly (readonly [min: bigint, max: bigint])[];
}

export interface Pattern extends ErrorText {
  readonly text: string;
  readonly inverted: boolean;
  /** Whether it matches the whole value, before any inversion. Throws ValueError past its limit. */
  matches(value: string): boolean;
}

export interface Typedef {
  readonly module: string;
  readonly name: string;
  readonly extensions: readonly Extension[];
}

export type IntegerName = `${'int' | 'uint'}${8 | 16 | 32 | 64}`;

export type YangType = {
  /** The typedefs that this type is derived through, nearest first. */
  readonly typedefs: readonly Typedef[];
} & (
  | { readonly kind: 'integer'; readonly name: IntegerName; readonly range: Bounds }
  | { readonly kind: 'decimal64'; readonly fractionDigits: number; readonly range: Bounds }
  | {
      readonly kind: 'string';
      readonly length?: Bounds;
      readonly patterns: readonly Pattern[];
      /** Of a key from a MIB: the DISPLAY-HINT that gives its octets one spelling. */
      readonly keyHint?: string;
    }
  | { readonly kind: 'binary'; readonly length?: Bounds }
  | { readonly kind: 'boolean' }
  | { readonly kind: 'empty' }
  | { readonly kind: 'enumeration'; readonly values: ReadonlyMap<string, number> }
  | { readonly kind: 'bits'; readonly positions: ReadonlyMap<string, number> }
  | { readonly kind: 'identityref'; readonly bases: readonly Identity[] }
  | { readonly kind: 'instance-identifier'; readonly requireInstance: boolean }
  // A union within a union is replaced by its members.
  | { readonly kind: 'union'; readonly members: readonly YangType[] }
  | {
      readonly kind: 'leafref';
      readonly path: XPath;
      readonly target: LeafSchema | LeafListSchema;
      readonly requireInstance: boolean;
    }
);

export interface ChoiceSchema {
  readonly name: string;
  readonly module: Module;
  readonly config: boolean;
  readonly mandatory: boolean;
  readonly when: readonly When[];
  readonly lostWhen: boolean;
  readonly ifFeatures: readonly string[];
  readonly cases: readonly CaseSchema[];
  readonly defaultCase: CaseSchema | undefined;
  /** The cases around this choice within its data parent, outermost first. */
  readonly within: readonly CaseSchema[];
}

export interface CaseSchema {
  readonly name: string;
  readonly choice: ChoiceSchema;
  readonly ifFeatures: readonly string[];
  readonly when: readonly When[];
  /** The data nodes of this case, those of its nested choices included. */
  readonly nodes: readonly DataSchema[];
}

interface NamedSchema {
  readonly name: string;
  /** The module whose namespace the node is in. */
  readonly module: Module;
  readonly parent: BranchSchema;
  readonly status: 'current' | 'deprecated' | 'obsolete';
  readonly extensions: readonly Extension[];
  /** Its `if-feature`s as written, and those of the `uses` and `augment` that placed it. */
  readonly ifFeatures: readonly string[];
  readonly position: Position;
}

interface DataNodeSchema extends NamedSchema {
  /** This node's place in `parent.children`, and so in the slots of an instance of the parent. */
  readonly slot: number;
  /** False for state, and within an operation or a notification. */
  readonly config: boolean;
  /** Its own, and those of the augments, uses, choices and cases around it. */
  readonly when: readonly When[];
  /** A lenient load dropped one of those, so nobody can tell where the node is demanded. */
  readonly lostWhen?: boolean;
  readonly must: readonly Must[];
  /** The cases around this node within its data parent, outermost first. */
  readonly within: readonly CaseSchema[];
}

interface HasChildren {
  /** The data nodes in schema order, choices flattened. A list's keys come first, in key order. */
  readonly children: readonly DataSchema[];
  /** The children that have a local name; more than one when modules share a name. */
  readonly childrenNamed: ReadonlyMap<string, readonly DataSchema[]>;
  /** Every choice among the children, nested ones included. */
  readonly choices: readonly ChoiceSchema[];
}

interface HasOperations {
  /** RPCs at the root, actions below it. */
  readonly operations: readonly OperationSchema[];
  readonly notifications: readonly NotificationSchema[];
}

interface Repeats {
  readonly userOrdered: boolean;
  readonly minElements: number;
  /** Infinity when unbounded. */
  readonly maxElements: number;
}

export interface RootSchema extends HasChildren, HasOperations {
  readonly kind: 'root';
}

export interface ContainerSchema extends DataNodeSchema, HasChildren, HasOperations {
  readonly kind: 'container';
  readonly presence: boolean;
}

export interface ListSchema extends DataNodeSchema, HasChildren, HasOperations, Repeats {
  readonly kind: 'list';
  readonly keys: readonly LeafSchema[];
  readonly unique: readonly (readonly LeafSchema[])[];
}

export interface LeafSchema extends DataNodeSchema {
  readonly kind: 'leaf';
  readonly type: YangType;
  readonly mandatory: boolean;
  /** In canonical form; the leaf's own or its type's. */
  readonly default: string | undefined;
  readonly isKey: boolean;
}

export interface LeafListSchema extends DataNodeSchema, Repeats {
  readonly kind: 'leaf-list';
  readonly type: YangType;
  readonly defaults: readonly string[];
}

export interface AnySchema extends DataNodeSchema {
  readonly kind: 'anydata' | 'anyxml';
  readonly mandatory: boolean;
}

/** An RPC or an action. */
export interface OperationSchema extends NamedSchema {
  readonly kind: 'operation';
  readonly input: ParametersSchema;
  readonly output: ParametersSchema;
}

export interface ParametersSchema extends HasChildren {
  readonly kind: 'input' | 'output';
  readonly operation: OperationSchema;
  readonly must: readonly Must[];
}

export interface NotificationSchema extends NamedSchema, HasChildren {
  readonly kind: 'notification';
  readonly must: readonly Must[];
}

export type DataSchema = ContainerSchema | ListSchema | LeafSchema | LeafListSchema | AnySchema;

/** The schema of a node that has children. */
export type BranchSchema =
  RootSchema | ContainerSchema | ListSchema | ParametersSchema | NotificationSchema;

export interface Schema {
  readonly root: RootSchema;
  /** Loaded past its faults. Constraints are then enforced only in the trees that are in use. */
  readonly isLenient: boolean;
  /** Too large to compile at the start. Reading a branch's children compiles them, so walk no more than you need. */
  readonly isCompiledOnDemand: boolean;
  /** The protocol capabilities of the platform that the models stand for, if they are known. */
  readonly capabilities: readonly string[] | undefined;
  /** Every module, implemented or imported, in every revision that is used. */
  readonly modules: readonly Module[];
  /** The implemented revision of each module, or else its newest. */
  readonly moduleNamed: ReadonlyMap<string, Module>;
  readonly moduleInNamespace: ReadonlyMap<string, Module>;
  /** Changes whenever a module's statements, descriptions aside, or the chosen features do. */
  readonly fingerprint: string;
  /** The same for what the user's own models say of configuration. An upgrade leaves it alone. */
  readonly userFingerprint: string;
}
