// A request's body, in the same terms for both encodings.
import {
  parseJson,
  parseMessage,
  type JsonNode,
  type Paced,
  type XmlLimits,
} from '../../../base/index.js';
import {
  childForMember,
  findSchema,
  jsonDocument,
  xmlDocument,
  type Content,
} from '../../../codec/index.js';
import { isRepeated, type EditDocument } from '../../../data/index.js';
import type { BranchSchema, DataSchema, Schema } from '../../../models/yang/index.js';
import type { ModuleName } from './documents.js';
import type { ContentType } from './media-types.js';

/** An element, or a member of an object. */
export interface BodyNode {
  /** Without its module. */
  readonly name: string;
  /** Undefined unless it is a plain value. */
  readonly text: string | undefined;
  /** One for each entry of a JSON array. */
  children(): Iterable<BodyNode>;
  isIn(module: ModuleName): boolean;
  schemaIn(parent: BranchSchema): DataSchema | undefined;
  /** Its children, for the edit builder to read as those of `parent`. */
  contentFor(parent: BranchSchema, schema: Schema): EditDocument;
}

export interface Body extends ContentType {
  /** A nameless node around the outermost element or members. */
  readonly top: BodyNode;
}

export function onlyChild(node: BodyNode): BodyNode | undefined {
  const [first, second] = node.children();
  return second ? undefined : first;
}

/** The child of `node`, if it has just one and that has this name. */
export function wrapperIn(node: BodyNode, module: ModuleName, name: string): BodyNode | undefined {
  const only = onlyChild(node);
  return only?.name === name && only.isIn(module) ? only : undefined;
}

function xmlNode(element: Content & { readonly namespace: string }): BodyNode {
  return {
    name: element.name,
    get text() {
      const [child] = element.children;
      return child ? undefined : element.text;
    },
    *children() {
      for (const child of element.children) yield xmlNode(child);
    },
    isIn: ({ namespace }) => element.namespace === namespace,
    schemaIn: (parent) => findSchema(parent, element, { purpose: 'edit' }),
    contentFor: (_parent, schema) => xmlDocument(element, schema),
  };
}

function like(node: JsonNode, kind: JsonNode['kind'], children: readonly JsonNode[]): JsonNode {
  const { name, mayHaveMetadata } = node;
  return {
    ...{ kind, name, text: '', mayHaveMetadata, children: () => children },
    get line() {
      return node.line;
    },
  };
}

/** Routers take the one list entry of a body without its array, so many clients send it that way. */
function withEntriesInArrays(object: JsonNode, parent: BranchSchema): JsonNode {
  const [member, other] = object.children();
  const node = member && !other ? childForMember(parent, member.name, 'json') : undefined;
  if (!member || !node || !isRepeated(node) || member.kind === 'array') return object;
  return like(object, object.kind, [like(member, 'array', [member])]);
}

function jsonNode(node: JsonNode, member: string): BodyNode {
  return {
    name: member.slice(member.indexOf(':') + 1),
    get text() {
      return node.kind === 'string' ? node.text : undefined;
    },
    *children() {
      for (const child of node.children()) {
        if (child.name.startsWith('@')) continue;
        for (const each of child.kind === 'array' ? child.children() : [child])
          yield jsonNode(each, child.name);
      }
    },
    isIn: ({ name }) => !member.includes(':') || member.startsWith(`${name}:`),
    schemaIn: (parent) => childForMember(parent, member, 'json'),
    contentFor: (parent, schema) => jsonDocument(withEntriesInArrays(node, parent), schema),
  };
}

/** Throws a `JsonError` or an `XmlError`. The limit on XML's depth holds for JSON too. */
export function* parseBody(
  bytes: Buffer,
  type: ContentType,
  limits: Partial<XmlLimits> = {},
): Paced<Body> {
  if (type.encoding === 'json')
    return { ...type, top: jsonNode(yield* parseJson(bytes, limits.maxDepth), '') };
  const children = [yield* parseMessage(bytes, limits)];
  return { ...type, top: xmlNode({ name: 'the body', namespace: '', text: '', children }) };
}
