import { Pace } from '../../../data/index.js';
import type { Paced, XmlElement } from '../../../base/index.js';
import {
  parseValue,
  ValueError,
  type BranchSchema,
  type DataSchema,
  type Module,
  type Schema,
} from '../../../models/yang/index.js';
import { matchesNamespace, roleOf, trimmed } from './elements.js';
import { type Condition, type Match, Selection, type Selector } from './selection.js';

/** What `filter` asks of the root. */
export function* compileFilter(filter: XmlElement, schema: Schema): Paced<Selection> {
  const selection = new Selection([]);
  for (const [module, siblings] of yield* siblingSetsOfRoot(filter, schema)) {
    const conditions = yield* conditionsAmong(siblings, schema.root, schema);
    if (!conditions) continue;
    const selector = selection.selectorFor(conditions);
    if (conditions.length < siblings.length) {
      yield* addChildren(selector, siblings, schema.root, schema, module);
      continue;
    }
    for (const node of schema.root.children) {
      if (node.module === module) selectionOf(selector, node).whole = true;
    }
  }
  return selection;
}

/** RFC 6241 6.3: the top elements of one namespace are a sibling set. */
function* siblingSetsOfRoot(filter: XmlElement, schema: Schema): Paced<Map<Module, XmlElement[]>> {
  const sets = new Map<Module, XmlElement[]>();
  for (const element of filter.children) {
    const named = nodesNamedBy(element, schema.root).map((node) => node.module);
    const own = schema.moduleInNamespace.get(element.namespace);
    for (const module of named.length === 0 && own ? [own] : named) {
      const siblings = sets.get(module) ?? [];
      sets.set(module, siblings);
      siblings.push(element);
    }
    yield;
  }
  return sets;
}

/** YANG data has no attributes, so an attribute match (RFC 6241 6.2.2) fits none of it. */
function nodesNamedBy(element: XmlElement, parent: BranchSchema): readonly DataSchema[] {
  if (element.attributes.length > 0) return [];
  const named = parent.childrenNamed.get(element.name) ?? [];
  return named.filter((node) => matchesNamespace(element, node.module.namespace));
}

function selectionOf(selector: Selector, node: DataSchema): Selection {
  const selection =
    selector.children.get(node) ?? new Selection(node.kind === 'list' ? node.keys : []);
  selector.children.set(node, selection);
  return selection;
}

/** Returns whether any of `siblings` is more than a content match. */
function* addChildren(
  selector: Selector,
  siblings: Iterable<XmlElement>,
  parent: BranchSchema,
  schema: Schema,
  onlyIn?: Module,
): Paced<boolean> {
  let selects = false;
  const pace = new Pace();
  for (const element of siblings) {
    if (pace.isDue()) yield;
    const role = roleOf(element);
    if (role === 'content-match') continue;
    selects = true;
    for (const node of nodesNamedBy(element, parent)) {
      if (onlyIn && node.module !== onlyIn) continue;
      const selection = selectionOf(selector, node);
      if (role === 'selection') selection.whole = true;
      else yield* addContainment(selection, element, node, schema);
    }
  }
  return selects;
}

function* addContainment(
  selection: Selection,
  element: XmlElement,
  node: DataSchema,
  schema: Schema,
): Paced<void> {
  if (node.kind === 'anydata' || node.kind === 'anyxml') selection.inside.push(element);
  if (node.kind !== 'container' && node.kind !== 'list') return;
  const conditions = yield* conditionsAmong(element.children, node, schema);
  if (!conditions) return;
  const selector = selection.selectorFor(conditions);
  if (!(yield* addChildren(selector, element.children, node, schema))) selector.takesAll = true;
}

/** Undefined if one of them can never hold. */
function* conditionsAmong(
  siblings: Iterable<XmlElement>,
  parent: BranchSchema,
  schema: Schema,
): Paced<Condition[] | undefined> {
  const conditions: Condition[] = [];
  const pace = new Pace();
  for (const element of siblings) {
    if (pace.isDue()) yield;
    if (roleOf(element) !== 'content-match') continue;
    const matches = nodesNamedBy(element, parent).flatMap((node) => matchOf(element, node, schema));
    if (matches.length === 0) return undefined;
    conditions.push(matches);
  }
  return conditions;
}

/** Outer whitespace is ignored (RFC 6241 6.2.5), yet a string that has some can be asked for. */
function matchOf(element: XmlElement, node: DataSchema, schema: Schema): Match[] {
  if (node.kind !== 'leaf' && node.kind !== 'leaf-list') return [];
  const moduleOf = (prefix: string): Module | undefined =>
    schema.moduleInNamespace.get(element.scope.resolve(prefix) ?? '') ??
    (prefix === '' ? node.module : undefined);
  const values = new Set<string>();
  for (const text of new Set([trimmed(element.text), element.text])) {
    try {
      values.add(parseValue(node.type, text, { schema, moduleOf, notation: 'xml' }));
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
    }
  }
  return values.size > 0 ? [{ schema: node, values: [...values] }] : [];
}
