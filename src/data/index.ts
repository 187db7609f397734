// The immutable tree: edit, diff, validate and XPath. Other parts import it from here.
export { CAPABILITIES, CAPABILITY_NAMES, type Capability } from './capability-uris.js';
export { casesAreInUse, defaultsOf } from './defaults/in-use.js';
export { isDefault } from './defaults/is-default.js';
export { withDefaults } from './defaults/with-defaults.js';
export { withoutDefaults } from './defaults/without-defaults.js';
export { diff, diffEntries, type Change } from './diff.js';
export { applyEdit } from './edit/apply-edit.js';
export { Attributes } from './edit/build/attributes.js';
export {
  buildBranch,
  buildEdit,
  buildTree,
  editDocument,
  type EditDocument,
  type EditOptions,
  type TreeOptions,
} from './edit/build/build.js';
export type { EditSource, Leaf } from './edit/build/edit-source.js';
export { blameValue, elementFault, Fault } from './edit/build/fault.js';
export { readPlacement } from './edit/build/placement.js';
export type { ReadingRules } from './edit/build/reading-rules.js';
export { destroysRow, storedValue } from './edit/build/row-status.js';
export { Draft, type Resolution } from './edit/draft.js';
export { bareNode, editBelow, editNodesOf, placedAt } from './edit/edit-at.js';
export {
  isBranchEdit,
  plainLeavesOf,
  type BranchEdit,
  type EditNode,
  type NodeOperation,
  type Placement,
} from './edit/edit-node.js';
export { editOf, replaceAll, type Applied, type Edit } from './edit/edit.js';
export { ErrorLog } from './edit/error-log.js';
export { firstChange } from './edit/judge.js';
export { overwrite } from './edit/overwrite.js';
export { rebase } from './edit/rebase.js';
export { formatPath, instanceIdentifier, pathToXPath, type ElementStep } from './format-path.js';
export { isEmpty } from './is-empty.js';
export { memberName, operationName } from './member-name.js';
export { mergeTrees } from './merge-trees.js';
export {
  BASE_NAMESPACE,
  COMPARE_NAMESPACE,
  DATASTORES_NAMESPACE,
  DEFAULT_NAMESPACE,
  HISTORY_NAMESPACE,
  INACTIVE_NAMESPACE,
  JUNOS_NAMESPACE,
  MONITORING_NAMESPACE,
  NAMED_TRANSACTIONS_NAMESPACE,
  NMDA_NAMESPACE,
  NOTIFICATION_NAMESPACE,
  ORIGIN_NAMESPACE,
  RUNS_NAMESPACE,
  SUBSCRIPTIONS_NAMESPACE,
  TRANSACTIONS_NAMESPACE,
  WITH_DEFAULTS_NAMESPACE,
  YANG_NAMESPACE,
  YANG_PUSH_NAMESPACE,
} from './namespaces.js';
export {
  branchOf,
  collectionOf,
  containerOf,
  emptyRoot,
  entryKey,
  keyOfStep,
  keysOf,
  leafListOf,
  leafOf,
  listOf,
  nodeAt,
  pruned,
  revealInactive,
  withNodeAt,
} from './nodes.js';
export type { Notice } from './notice.js';
export { MappedList } from './overlay/mapped-list.js';
export { overlay } from './overlay/overlay.js';
export { derivedSlotsOf, ListView, sourcesOf } from './overlay/sources-of.js';
export { LONGEST_ECHO, withoutHugeKeys, type Path, type PathStep } from './path.js';
export {
  NetconfError,
  NetconfErrors,
  refusalsIn,
  throwIfAny,
  type ErrorInfo,
  type ErrorTag,
  type Excuse,
} from './refusal.js';
export { applyPatch, applyPatchToRows, encodePatch, type Patch } from './stored/patch.js';
export { RowSieve, type Loss } from './stored/row-sieve.js';
export { treeSetOf } from './structure/tree-set.js';
export { changedRows, changedRowsAs, RowLoader } from './stored/rows.js';
export { ITSELF, JSON_STRING, targetOf } from './structure/annotations.js';
export { AnyText, contentOf, xmlOf } from './structure/any-content.js';
export { BranchBuilder, emptyBranch } from './structure/branch-builder.js';
export {
  childOf,
  entriesIn,
  isBranch,
  isRepeated,
  isSameChild,
  stepTo,
  type Child,
} from './structure/children.js';
export { casesIn } from './structure/choices.js';
export { namingValues, type RepeatedSchema } from './structure/entry-key.js';
export {
  concealInactive,
  isInactive,
  isNonPresence,
  isVoid,
  type RevealedBranch,
} from './structure/inactive.js';
export { Pace } from './structure/pace.js';
export { SortedCollection, type Entry } from './structure/sorted-collection.js';
export { treeMap, type TreeMap } from './structure/tree-map.js';
export type { Annotations, AnyContent, Branch, Collection, LeafList, List, Slot } from './tree.js';
export { Lapses } from './validate/lapses.js';
export type { ValidationLimits } from './validate/limits.js';
export { validateParameters } from './validate/validate-parameters.js';
export { Validator } from './validate/validator.js';
export { readsOutside } from './validate/watches.js';
export { AccessibleTree } from './xpath/accessible-tree.js';
export { Budget, DEFAULT_XPATH_LIMITS, type XPathLimits } from './xpath/budget.js';
export { ColumnIndexes } from './xpath/column-indexes.js';
export { PlanCompiler } from './xpath/compile.js';
export { dataNode, isText, pathOf, type DataNode } from './xpath/data-node.js';
export type { Names } from './xpath/names.js';
export { contextAt, evaluate, nodesOf } from './xpath/plan.js';
export { prunedTo } from './xpath/pruned-to.js';
