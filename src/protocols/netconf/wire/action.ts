import { NetconfError, YANG_NAMESPACE, type PathStep } from '../../../data/index.js';
import { suggestion, type Paced, type XmlElement } from '../../../base/index.js';
import {
  parseValue,
  ValueError,
  type ContainerSchema,
  type LeafSchema,
  type ListSchema,
  type RootSchema,
  type Schema,
} from '../../../models/yang/index.js';
import { badElement, type Invocation } from '../../../device/index.js';

/** An RPC or an action, with the element that holds its input. */
export interface XmlInvocation extends Invocation {
  readonly element: XmlElement;
}

export function isAction({ name, namespace }: XmlElement): boolean {
  return name === 'action' && namespace === YANG_NAMESPACE;
}

/** Follows the containers and list entries inside `<action>` down to it (RFC 7950 7.15.2). */
export function* actionIn(wrapper: XmlElement, schema: Schema): Paced<XmlInvocation> {
  const at: PathStep[] = [];
  let parent: RootSchema | ContainerSchema | ListSchema = schema.root;
  for (let element = wrapper; ;) {
    const keys: readonly LeafSchema[] = parent.kind === 'list' ? parent.keys : [];
    const next = yield* onlyChildOf(element, keys);
    const operation = parent.operations.find((each) => names(next, each));
    if (operation && at.length > 0) return { operation, element: next, at };
    const ways: (ContainerSchema | ListSchema)[] = parent.children.filter(
      (child) => child.kind === 'container' || child.kind === 'list',
    );
    const node = ways.find((each) => names(next, each));
    if (!node) {
      const known = [...ways, ...parent.operations].map(({ name }) => name);
      const message = `<${next.name}> leads to no action${suggestion(next.name, known)}`;
      throw badElement('unknown-element', next.name, message);
    }
    const keyValues: string[] = [];
    for (const key of node.kind === 'list' ? node.keys : [])
      keyValues.push(yield* keyIn(next, key, schema));
    at.push(node.kind === 'list' ? { schema: node, keys: keyValues } : { schema: node });
    [parent, element] = [node, next];
  }
}

function names(element: XmlElement, node: Pick<LeafSchema, 'name' | 'module'>): boolean {
  return element.name === node.name && element.namespace === node.module.namespace;
}

function* firstChildren(
  parent: XmlElement,
  count: number,
  isWanted: (child: XmlElement) => boolean,
): Paced<XmlElement[]> {
  const found: XmlElement[] = [];
  for (const child of parent.children) {
    if (isWanted(child) && found.push(child) === count) break;
    yield;
  }
  return found;
}

function* onlyChildOf(element: XmlElement, keys: readonly LeafSchema[]): Paced<XmlElement> {
  const [only, another] = yield* firstChildren(
    element,
    2,
    (child) => !keys.some((key) => names(child, key)),
  );
  if (!only) throw badElement('missing-element', element.name, `<${element.name}> holds no action`);
  if (another)
    throw badElement('bad-element', another.name, 'a request can invoke only one action');
  return only;
}

function* keyIn(entry: XmlElement, key: LeafSchema, schema: Schema): Paced<string> {
  const [element] = yield* firstChildren(entry, 1, (child) => names(child, key));
  if (!element)
    throw badElement('missing-element', key.name, `<${entry.name}> needs its key <${key.name}>`);
  const moduleOf = (prefix: string) =>
    schema.moduleInNamespace.get(element.scope.resolve(prefix) ?? '');
  try {
    return parseValue(key.type, element.text, { schema, moduleOf });
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    throw new NetconfError('invalid-value', `key ${key.name}: ${error.message}`);
  }
}
