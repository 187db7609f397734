// YANG: the compiler, the compiled schema and values. Other parts import it from here.
export type { YangLimits } from './limits.js';
export { loadSchema, readModuleSources, type ModuleSource } from './load-schema.js';
export {
  childNamed,
  displayHintOf,
  extensionOf,
  parentOf,
  schemaPath,
  type SchemaNode,
} from './lookup.js';
export { moduleNameOfFile } from './module-source.js';
export { measurePattern, patternFault } from './patterns/check-pattern.js';
export { PatternMatcher } from './patterns/pattern-matcher.js';
export {
  moduleInCapability,
  modulesInLibrary,
  type AnnouncedModule,
} from './platform/module-list.js';
export type { PlatformModules } from './platform/modules-like.js';
export { LOSSES, ModelError, type Loss, type ModelFault } from './problems.js';
export { isFolder, yangFilesIn } from './read-module-sources.js';
export { loadOrReuseSchema } from './reuse-schema.js';
export type {
  AnySchema,
  Bounds,
  BranchSchema,
  CaseSchema,
  ChoiceSchema,
  ContainerSchema,
  DataSchema,
  Extension,
  Identity,
  LeafListSchema,
  LeafSchema,
  ListSchema,
  Module,
  Must,
  NotificationSchema,
  OperationSchema,
  ParametersSchema,
  RootSchema,
  Schema,
  Submodule,
  When,
  XPath,
  YangType,
} from './schema.js';
export {
  canonicalNames,
  derivesFrom,
  mayNeedPrefixes,
  parseInstanceIdentifier,
  parseStoredValue,
  parseValue,
  resolvedType,
  typeOfValue,
  ValueError,
  valueParser,
  valueToXml,
  type InstanceStep,
  type NameResolver,
} from './values.js';
export { alternativesOf, type ConcreteType } from './values/alternatives.js';
export { formatOctets, isTextHint, parseOctets, spelledOutSize } from './values/display-hint.js';
export { addressOfOctets, octetsOfAddress } from './values/ip-address.js';
export { canonicalXPath, isXPathType } from './values/xpath-value.js';
export {
  operandsOf,
  predicatesOf,
  type Arithmetic,
  type Axis,
  type CallExpression,
  type Comparison,
  type Expression,
  type NodeTest,
  type PathExpression,
  type Step,
} from './xpath/expression.js';
export { readsGuarded } from './xpath/guarded-nodes.js';
export { parseXPath, prefixesIn, XPathError } from './xpath/parse-xpath.js';
export { SIGNATURES, type FunctionName } from './xpath/signatures.js';
export { typeOf } from './xpath/type-of.js';
