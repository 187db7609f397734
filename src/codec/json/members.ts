// The members of a JSON object as data nodes: their names (RFC 7951 4) and metadata (RFC 7952 5.2).
import { memberNamed, memo, quoted, suggestion, type JsonNode } from '../../base/index.js';
import { elementFault, Fault, isRepeated, memberName } from '../../data/index.js';
import type { BranchSchema, DataSchema, Module, Schema } from '../../models/yang/index.js';
import { describeNode } from './json-values.js';
import { isNothing } from './yaml-values.js';

export type Dialect = 'json' | 'yaml';

/** A module's name, if any, and a node's (RFC 7951 4). */
export const MEMBER_NAME = /^(?:([A-Za-z_][\w.-]*):)?([A-Za-z_][\w.-]*)$/;

/** A member of an object, or one entry of a member that is a list or leaf-list. */
export class Member {
  constructor(
    readonly value: JsonNode,
    readonly schema: DataSchema | undefined,
    /** What the sibling "@name" holds for it. */
    readonly metadata?: JsonNode,
    /** Why it has no schema, if its name is not to blame. */
    readonly fault?: Fault,
  ) {}

  get line(): number {
    return this.value.line;
  }
}

/** A child of `parent` by its member name. YAML may leave out the module if the name is clear. */
export function childForMember(
  parent: BranchSchema,
  member: string,
  dialect: Dialect,
): DataSchema | undefined {
  const colon = member.indexOf(':');
  const candidates = parent.childrenNamed.get(member.slice(colon + 1)) ?? [];
  if (colon >= 0) return candidates.find(({ module }) => module.name === member.slice(0, colon));
  const only = dialect === 'yaml' && candidates.length === 1 ? candidates[0] : undefined;
  return only ?? candidates.find((child) => memberName(child) === member);
}

function remedyFor(parent: BranchSchema, member: string, schema: Schema): string {
  const [name = '', module] = member.split(':', 2).reverse();
  const namesakes = parent.childrenNamed.get(name)?.map(memberName);
  const rewrite = namesakes && `; write it as ${namesakes.join(' or ')}`;
  if (module !== undefined && !schema.moduleNamed.has(module)) {
    const remedy = rewrite ?? suggestion(module, schema.moduleNamed.keys());
    return `, since no module ${quoted(module)} is served${remedy}`;
  }
  if (rewrite) return rewrite;
  const isMeant = (node: { name: string; module: Module }) =>
    node.name === name && node.module.name === (module ?? node.module.name);
  const wrapper = parent.children.find(
    (it) => 'children' in it && it.childrenNamed.get(name)?.some(isMeant),
  );
  if (wrapper) return `; put it inside ${memberName(wrapper)}`;
  if (
    parent.choices.some((choice) => isMeant(choice) || choice.cases.some((it) => it.name === name))
  ) {
    return '; choices and cases are not nodes, so name what is inside directly';
  }
  if ('notifications' in parent && parent.notifications.some(isMeant))
    return '; it is a notification';
  return (
    suggestion(member, parent.children.map(memberName)) ||
    suggestion(name, parent.childrenNamed.keys()) ||
    '; check the name, and that its module is served with the features that it needs'
  );
}

/** Says what a name that has no schema should be. */
export function unknownMember(parent: BranchSchema, member: string, schema: Schema): Fault {
  const [name = '', module] = member.split(':', 2).reverse();
  const remedy = remedyFor(parent, member, schema);
  const owner = 'operation' in parent ? parent.operation : parent;
  const message = `there is no node ${quoted(member)} ${'name' in owner ? `in ${owner.name}` : 'at the top level'}${remedy}`;
  if (module === undefined || schema.moduleNamed.has(module)) {
    return elementFault('unknown-element', name, message);
  }
  return new Fault('unknown-namespace', message, [
    { name: 'bad-element', value: name },
    { name: 'bad-namespace', value: module },
  ]);
}

function misshapen(value: JsonNode, name: string, message: string): Member {
  return new Member(value, undefined, undefined, elementFault('bad-element', name, message));
}

/** The "@name" members of an object, by the name of the member that each is about. */
function siblingMetadata(object: JsonNode): Map<string, JsonNode> {
  const found = new Map<string, JsonNode>();
  for (const member of object.children()) {
    const { name } = member;
    if (!name.startsWith('@')) continue;
    if (found.has(name.slice(1))) {
      throw elementFault('bad-element', name, `${quoted(name)} is given twice; keep one`);
    }
    found.set(name.slice(1), member);
  }
  found.delete('');
  return found;
}

/** Finds the members of objects in the schema, for one document. */
export class Members {
  private readonly known = new Map<BranchSchema, Map<string, DataSchema>>();

  constructor(private readonly dialect: Dialect) {}

  *of(object: JsonNode, parent: BranchSchema): Iterable<Member> {
    const known = memo(this.known, parent, () => new Map<string, DataSchema>());
    const metadata = object.mayHaveMetadata ? siblingMetadata(object) : undefined;
    for (const value of object.children()) {
      const { name } = value;
      if (metadata && name.startsWith('@')) continue;
      let schema = known.get(name);
      if (!schema && (schema = childForMember(parent, name, this.dialect))) known.set(name, schema);
      const about = metadata?.get(name);
      metadata?.delete(name);
      if (about && schema && 'children' in schema) {
        yield misshapen(about, name, `the metadata of ${name} goes inside it, as its member "@"`);
      } else if (schema && isRepeated(schema)) yield* this.entries(value, schema, about);
      else yield new Member(value, schema, about);
    }
    for (const [name, about] of metadata ?? []) {
      yield misshapen(
        about,
        name,
        `${quoted(about.name)} is about ${quoted(name)}, which is not beside it; add it`,
      );
    }
  }

  private *entries(array: JsonNode, schema: DataSchema, about?: JsonNode): Iterable<Member> {
    const { name } = schema;
    if (this.dialect === 'yaml' && isNothing(array)) return;
    const wrong = [array, about].find((node) => node && node.kind !== 'array');
    if (wrong) {
      const remedy =
        this.dialect === 'json' ? 'put its entries in [ ]' : 'start each entry with "- "';
      yield misshapen(
        wrong,
        name,
        `${quoted(wrong.name)} takes an array, but has ${describeNode(wrong)}; ${remedy}`,
      );
      return;
    }
    const metadata = about?.children()[Symbol.iterator]();
    for (const value of array.children()) {
      const own = metadata?.next().value as JsonNode | undefined;
      yield new Member(value, schema, own && !isNothing(own) ? own : undefined);
    }
    if (about && metadata?.next().done === false) {
      yield misshapen(about, name, `${quoted(about.name)} has more entries than ${name}`);
    }
  }
}

/** The metadata of a node: an object holds its own, and that of a value stands beside it. */
export function metadataOf({ value, schema, metadata }: Member): JsonNode | undefined {
  const holdsItsOwn = value.mayHaveMetadata && schema?.kind !== 'anyxml';
  return metadata ?? (holdsItsOwn ? memberNamed(value, '@') : undefined);
}
