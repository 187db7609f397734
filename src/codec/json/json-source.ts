import { memberNamed, memo, type JsonNode, type Paced } from '../../base/index.js';
import {
  blameValue,
  editDocument,
  elementFault,
  type AnyContent,
  type Attributes,
  type EditDocument,
  type EditSource,
  type Fault,
  type Leaf,
  type Pace,
  type ReadingRules,
} from '../../data/index.js';
import {
  canonicalNames,
  type AnySchema,
  type BranchSchema,
  type DataSchema,
  type NameResolver,
  type Schema,
} from '../../models/yang/index.js';
import { readAnyJson } from './any/read-any-json.js';
import { describeNode, parseExactly, readJsonValue } from './json-values.js';
import { type Dialect, Member, Members, metadataOf, unknownMember } from './members.js';
import { attributesOfMetadata } from './metadata.js';
import { isNothing, readYamlText, readYamlValue } from './yaml-values.js';

const VALUES_REMEMBERED = 16;

/** The JSON encoding of RFC 7951, or the same shapes in YAML. */
export class JsonSource implements EditSource<Member> {
  private readonly members: Members;
  /** By leaf and form, texts seen before. A column's few values are then held in memory once. */
  private readonly seen = new Map<Leaf, Map<string, { kind: string; value: string }>>();

  constructor(
    private readonly schema: Schema,
    private readonly dialect: Dialect,
    private readonly rules: ReadingRules,
  ) {
    this.members = new Members(dialect);
  }

  childrenOf({ value, schema: own }: Member, schema: BranchSchema): Iterable<Member> {
    if (own === undefined && value.mayHaveMetadata && memberNamed(value, '@')) {
      throw elementFault(
        'bad-element',
        '@',
        'the outermost object takes no "@"; put it inside a node',
      );
    }
    if (value.kind === 'object') return this.members.of(value, schema);
    if (this.dialect === 'yaml' && isNothing(value)) return [];
    const name = own?.name ?? 'the data';
    const what = schema.kind === 'list' ? `an entry of ${name}` : name;
    throw elementFault(
      'bad-element',
      name,
      `${what} must be an object, but is ${describeNode(value)}`,
    );
  }

  findSchema(_parent: BranchSchema, member: Member): DataSchema | undefined {
    return member.schema;
  }

  faultOfUnknown(parent: BranchSchema, { fault, value }: Member): Fault {
    return fault ?? unknownMember(parent, value.name, this.schema);
  }

  isBare(member: Member): boolean {
    return metadataOf(member) === undefined;
  }

  attributesOf(member: Member, { name }: DataSchema): Attributes | undefined {
    const metadata = metadataOf(member);
    const { schema, dialect, rules } = this;
    return metadata && attributesOfMetadata(metadata, name, { schema, dialect, rules });
  }

  valueOf({ value: node }: Member, leaf: Leaf): string {
    const seen = memo(this.seen, leaf, () => new Map<string, { kind: string; value: string }>());
    const { kind, text, isBinary } = node;
    const known = seen.get(text);
    if (known?.kind === kind && !isBinary) return known.value;
    const read = this.dialect === 'json' ? readJsonValue : readYamlValue;
    try {
      const value = read(node, leaf, canonicalNames(this.schema, leaf.module));
      const isText = kind !== 'array' && !isBinary;
      if (isText && seen.size < VALUES_REMEMBERED) seen.set(text, { kind, value });
      return value;
    } catch (thrown) {
      return blameValue(thrown, leaf.name);
    }
  }

  valueInAttribute(_member: Member, leaf: Leaf, text: string): string {
    const names = canonicalNames(this.schema, leaf.module);
    try {
      if (this.dialect === 'yaml') return readYamlText(text, leaf, names);
      return parseExactly(leaf.type, text, names);
    } catch (thrown) {
      return blameValue(thrown, leaf.name);
    }
  }

  namesAt(): NameResolver {
    return canonicalNames(this.schema);
  }

  anyContentOf({ value }: Member, node: AnySchema, pace: Pace): Paced<AnyContent> {
    return readAnyJson(value, node, this.schema, pace);
  }
}

/** An object whose members are data nodes, for `buildEdit`, `buildTree` or `buildBranch`. */
export function jsonDocument(
  object: JsonNode,
  schema: Schema,
  dialect: Dialect = 'json',
): EditDocument {
  return editDocument(
    new Member(object, undefined),
    (rules) => new JsonSource(schema, dialect, rules),
  );
}
