// What children a node must and may have: mandatory, min- and max-elements, and choices.
import type {
  BranchSchema,
  CaseSchema,
  ChoiceSchema,
  DataSchema,
} from '../../models/yang/index.js';
import { isChosen } from '../defaults/in-use.js';
import { NetconfError } from '../refusal.js';
import { YANG_NAMESPACE } from '../namespaces.js';
import type { AccessibleTree } from '../xpath/accessible-tree.js';
import { branchAt, entriesAt, pathOf, slotAt, type DataNode } from '../xpath/data-node.js';
import { repeats } from '../xpath/schema-nodes.js';
import { mayReadGuarded } from '../xpath/stand-in.js';
import { isInUse } from './in-use.js';
import type { ReadSet } from './read-set.js';
import type { Rule } from './rule.js';

interface Shape {
  holds(node: DataNode, tree: AccessibleTree): boolean;
  error(node: DataNode): NetconfError;
  declareReads?(readSet: ReadSet): void;
}

export function shapeRules(
  owner: BranchSchema,
  children: readonly DataSchema[],
  choices: readonly ChoiceSchema[],
): Rule[] {
  const shapes = [
    ...children.flatMap(childShapes),
    ...choices.flatMap((choice) => choiceShapes(choice, owner)),
  ];
  return shapes.map((shape) => ({
    owner,
    kind: 'shape',
    plainlyHolds: (node, tree) => shape.holds(node, tree),
    *check(node, tree) {
      if (tree.budget.tick()) yield;
      return shape.holds(node, tree) ? undefined : { about: node, error: () => shape.error(node) };
    },
    declareReads: (readSet) => shape.declareReads?.(readSet),
  }));
}

function childShapes(child: DataSchema): Shape[] {
  if (child.kind === 'container') return [];
  if (!repeats(child))
    return child.mandatory && !('isKey' in child && child.isKey) ? [mandatory(child)] : [];
  return [
    ...(child.minElements > 0 ? [atLeast(child, child.minElements)] : []),
    ...(child.maxElements < Infinity ? [atMost(child, child.maxElements)] : []),
  ];
}

function choiceShapes(choice: ChoiceSchema, owner: BranchSchema): Shape[] {
  return [
    ...(choice.cases.length > 1 ? [oneCase(choice)] : []),
    ...(choice.mandatory ? [someCase(choice, owner)] : []),
  ];
}

/** What is within a case is demanded only if the case is chosen (RFC 7950 7.6.5). */
function applies(
  demanded: DataSchema | ChoiceSchema,
  node: DataNode,
  { schema }: AccessibleTree,
): boolean {
  if (!demanded.within.every((one) => isChosen(one, branchAt(node)))) return false;
  return !schema.isLenient || isInUse(demanded, node);
}

function demand(child: DataSchema, isMet: (node: DataNode) => boolean): Omit<Shape, 'error'> {
  return {
    holds: (node, tree) => isMet(node) || !applies(child, node, tree) || !tree.allows(node, child),
    declareReads: (readSet) => readSet.conditionsOfChild(child),
  };
}

function mandatory(child: DataSchema): Shape {
  return {
    ...demand(child, (node) => slotAt(node, child) !== undefined),
    error: (node) =>
      new NetconfError('missing-element', `${child.name} is mandatory; add it`, {
        path: [...pathOf(node), { schema: child }],
        info: [{ name: 'bad-element', value: child.name }],
      }),
  };
}

function countAt(node: DataNode, list: DataSchema): number {
  return entriesAt(node, list)?.size ?? 0;
}

function countError(node: DataNode, list: DataSchema, appTag: string, bound: string): NetconfError {
  const count = countAt(node, list);
  const message = `${list.name} has ${count} ${count === 1 ? 'entry' : 'entries'} but ${bound}`;
  return new NetconfError('operation-failed', message, {
    appTag,
    path: [...pathOf(node), { schema: list }],
  });
}

function atLeast(list: DataSchema, fewest: number): Shape {
  return {
    ...demand(list, (node) => countAt(node, list) >= fewest),
    error: (node) =>
      countError(
        node,
        list,
        'too-few-elements',
        `needs at least ${fewest}; add ${fewest - countAt(node, list)}`,
      ),
  };
}

function atMost(list: DataSchema, most: number): Shape {
  return {
    holds: (node) => countAt(node, list) <= most,
    error: (node) =>
      countError(
        node,
        list,
        'too-many-elements',
        `may have at most ${most}; delete ${countAt(node, list) - most}`,
      ),
  };
}

function chosenCases({ cases }: ChoiceSchema, node: DataNode): CaseSchema[] {
  return cases.filter((one) => isChosen(one, branchAt(node)));
}

function oneCase(choice: ChoiceSchema): Shape {
  return {
    holds: (node) => chosenCases(choice, node).length < 2,
    error(node) {
      const names = chosenCases(choice, node).map(
        ({ nodes }) => nodes.find((child) => slotAt(node, child) !== undefined)?.name ?? '',
      );
      const message = `${names.join(' and ')} are different cases of the choice ${choice.name}; keep one`;
      return new NetconfError('bad-element', message, {
        path: pathOf(node),
        info: [{ name: 'bad-element', value: names.at(-1) ?? '' }],
      });
    },
  };
}

function someCase(choice: ChoiceSchema, owner: BranchSchema): Shape {
  return {
    holds: (node, tree) =>
      chosenCases(choice, node).length > 0 ||
      !applies(choice, node, tree) ||
      !choice.when.every((when) => tree.holdsNow(when, node)),
    error(node) {
      const names = choice.cases.flatMap(({ nodes }) => nodes[0]?.name ?? []).join(', ');
      return new NetconfError(
        'data-missing',
        `the choice ${choice.name} is mandatory; add one of: ${names}`,
        {
          appTag: 'missing-choice',
          path: pathOf(node),
          info: [{ name: 'missing-choice', namespace: YANG_NAMESPACE, value: choice.name }],
        },
      );
    },
    declareReads(readSet) {
      for (const when of choice.when)
        readSet.condition({ ...when, context: 'self' }, mayReadGuarded(when, owner));
    },
  };
}
