import type { Path, PathStep } from '../../data/index.js';
import {
  canonicalNames,
  childNamed,
  parseValue,
  parseXPath,
  ValueError,
  XPathError,
  type BranchSchema,
  type DataSchema,
  type Expression,
  type Schema,
  type Step,
} from '../../models/yang/index.js';

export interface PatternStep {
  readonly module: string;
  readonly name: string;
  /** By key name, or '.' for a leaf-list's value. Keys that are left out match anything. */
  readonly values: ReadonlyMap<string, string>;
}

/** An instance-identifier whose keys are optional (RFC 8341, node-instance-identifier). */
export type NodePattern = readonly PatternStep[];

// XML cannot hold this character, so no literal of the user's equals it.
const USER_MARK = '\uffff';
const LITERAL_OR_USER = /('[^']*'|"[^"]*")|\$USER\b/g;

/** `text` has module names for prefixes. Undefined if it is not a pattern. */
export function parsePattern(text: string, user: string): NodePattern | undefined {
  const path = parsed(
    text.replace(LITERAL_OR_USER, (_, literal?: string) => literal ?? `'${USER_MARK}'`),
  );
  if (path?.kind !== 'path' || path.from !== 'root') return undefined;
  const steps: PatternStep[] = [];
  for (const step of path.steps) {
    const read = readStep(step, steps.at(-1)?.module, user);
    if (!read) return undefined;
    steps.push(read);
  }
  return steps;
}

function parsed(text: string): Expression | undefined {
  try {
    return parseXPath(text);
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

function readStep(
  step: Step,
  inherited: string | undefined,
  user: string,
): PatternStep | undefined {
  const { axis, test } = step;
  if (axis !== 'child' || test.kind !== 'name') return undefined;
  const values = new Map<string, string>();
  for (const predicate of step.predicates) {
    const pair = readPredicate(predicate);
    if (!pair) return undefined;
    values.set(pair[0], pair[1] === USER_MARK ? user : pair[1]);
  }
  const module = test.prefix ?? inherited;
  return module === undefined ? undefined : { module, name: test.name, values };
}

function readPredicate(predicate: Expression): [key: string, value: string] | undefined {
  if (predicate.kind !== 'comparison' || predicate.rest.length !== 1) return undefined;
  const {
    first,
    rest: [right],
  } = predicate;
  if (first.kind !== 'path' || first.from !== 'context' || first.steps.length !== 1)
    return undefined;
  const [step] = first.steps;
  if (!step || right?.operator !== '=') return undefined;
  if (right.operand.kind !== 'literal' && right.operand.kind !== 'number') return undefined;
  const value = String(right.operand.value);
  if (step.axis === 'self') return ['.', value];
  return step.axis === 'child' && step.test.kind === 'name' ? [step.test.name, value] : undefined;
}

/** The values that `step` asks of an entry of `node`, in key order and in canonical form. */
export function keysAskedBy(step: PatternStep, node: DataSchema, schema: Schema) {
  const leaves = node.kind === 'list' ? node.keys : node.kind === 'leaf-list' ? [node] : [];
  return leaves.map((leaf) => {
    const text = step.values.get(leaf === node ? '.' : leaf.name);
    if (text === undefined) return undefined;
    try {
      return parseValue(leaf.type, text, canonicalNames(schema, leaf.module));
    } catch (error) {
      if (error instanceof ValueError) return text;
      throw error;
    }
  });
}

/** The node that a pattern with all its keys names. */
export function pathOfPattern(pattern: NodePattern, schema: Schema): Path | undefined {
  const path: PathStep[] = [];
  let parent: BranchSchema | DataSchema = schema.root;
  for (const step of pattern) {
    if (!('children' in parent)) return undefined;
    const node: DataSchema | undefined = childNamed(parent, step.module, step.name);
    if (!node) return undefined;
    const keys = keysAskedBy(step, node, schema).filter((key) => key !== undefined);
    path.push(keys.length > 0 ? { schema: node, keys } : { schema: node });
    parent = node;
  }
  return path;
}
