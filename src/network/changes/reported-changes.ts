// The `<change>` elements in which a Lockstep device tells of a commit, as a keyed diff.
import { childNamed, NONE, printable, type XmlElement } from '../../base/index.js';
import {
  canonicalNames,
  parseInstanceIdentifier,
  ValueError,
  valueToXml,
  type InstanceStep,
  type Schema,
} from '../../models/yang/index.js';
import { changeLines } from './change-lines.js';
import { compare } from './compare.js';
import { elementOf, type ConfigNode } from './config-node.js';
import type { DeviceReader } from './device-reader.js';
import { withOperation } from './instructions.js';
import { predict } from './predict.js';
import { readNodes } from './read-nodes.js';

type Side = 'before' | 'after';

const MODULE_IN_PATH = /[\w.-]+(?=:)/g;

const fieldOf = (change: XmlElement, name: string): string => childNamed(change, name)?.text ?? '';
const sideOf = (change: XmlElement, side: Side) => childNamed(change, side)?.children ?? NONE;

function ancestorOf(
  { schema: node, values }: InstanceStep,
  schema: Schema,
  inner: ConfigNode,
): ConfigNode {
  const { namespace } = node.module;
  const keys = (node.kind === 'list' ? node.keys : []).map(({ name, type }, index) => {
    const { text, prefixes } = valueToXml(type, values[index] ?? '', schema);
    return { name, namespace, text, prefixes: Object.fromEntries(prefixes), children: NONE };
  });
  return { name: node.name, namespace, text: '', children: [...keys, inner] };
}

/** An edit that puts the changed node as it is on one side. Undefined if the change has no values. */
function editFor(
  change: XmlElement,
  side: Side,
  schema: Schema | undefined,
): ConfigNode[] | undefined {
  const [wanted] = sideOf(change, side);
  const [element] = wanted ? [wanted] : sideOf(change, side === 'before' ? 'after' : 'before');
  if (!element || !schema) return undefined;
  try {
    const steps = parseInstanceIdentifier(fieldOf(change, 'path'), canonicalNames(schema));
    const node = withOperation(
      readNodes([element])[0] as ConfigNode,
      wanted ? 'replace' : 'remove',
    );
    const top = steps
      .slice(0, -1)
      .reduceRight((inner, step) => ancestorOf(step, schema, inner), node);
    return readNodes([elementOf(top)], { schema, isEdit: true });
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

/** Just the nodes that `changes` name, as they are on one side. Where two name a node, the last counts. */
function treeOf(
  changes: readonly XmlElement[],
  side: Side,
  schema: Schema | undefined,
): ConfigNode[] {
  return predict(
    [],
    changes.flatMap((change) => editFor(change, side, schema) ?? []),
  );
}

/**
 * The diff that `changes`, the oldest first, add up to, or with `isReversed` the one that undoes
 * them. A change without values, such as a move, is a line of its own.
 */
export async function reportedDiff(
  reader: DeviceReader,
  changes: readonly XmlElement[],
  isReversed = false,
): Promise<string[]> {
  await reader.learnModules(
    changes.flatMap((it) => fieldOf(it, 'path').match(MODULE_IN_PATH) ?? []),
  );
  await reader.learnModules(
    changes.flatMap((it) =>
      [...sideOf(it, 'before'), ...sideOf(it, 'after')].flatMap(namespacesOf),
    ),
  );
  const { schema } = reader;
  const [before, after] = [
    treeOf(changes.toReversed(), 'before', schema),
    treeOf(changes, 'after', schema),
  ];
  const notes = changes
    .filter((change) => !editFor(change, 'after', schema))
    .map((it) =>
      printable(
        `~ <!-- ${isReversed ? 'undoes: ' : ''}${fieldOf(it, 'kind')} ${fieldOf(it, 'path')} -->`,
      ),
    );
  const sides = isReversed ? ([after, before] as const) : ([before, after] as const);
  return [...changeLines(compare(...sides, { isPartial: true })), ...notes];
}

function namespacesOf({ namespace, children }: XmlElement): string[] {
  return [...new Set([namespace, ...Array.from(children).flatMap(namespacesOf)])];
}
