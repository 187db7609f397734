import { memberNamed, memo, type JsonNode, type Paced } from '../../base/index.js';
import {
  Attributes,
  blameValue,
  editDocument,
  elementFault,
  JSON_STRING,
  type AnyContent,
  type EditDocument,
  type EditSource,
  type Fault,
  type Leaf,
  type Pace,
  type ReadingRules,
} from '../../data/index.js';
import {
  canonicalNames,
  parseValue,
  ValueError,
  type AnySchema,
  type BranchSchema,
  type DataSchema,
  type NameResolver,
  type Schema,
} from '../../models/yang/index.js';
import { readAnyJson } from './any/read-any-json.js';
import { describeNode, parseExactly, readJsonValue, typeInForm } from './json-values.js';
import { type Dialect, Member, Members, metadataOf, unknownMember } from './members.js';
import { attributesOfMetadata } from './metadata.js';
import { formOfValue, hasMixedForms } from './value-to-json.js';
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
    return metadataOf(member) === undefined && !this.isAmbiguousString(member);
  }

  attributesOf(member: Member, { name }: DataSchema): Attributes | undefined {
    const metadata = metadataOf(member);
    const { schema, dialect, rules } = this;
    const given = metadata && attributesOfMetadata(metadata, name, { schema, dialect, rules });
    if (!this.isAmbiguousString(member)) return given;
    const attributes = given ?? new Attributes(name);
    attributes.annotations = { ...attributes.annotations, [JSON_STRING]: '' };
    return attributes;
  }

  /** Whether a union's string, such as "7", would be written back in another JSON form. */
  private isAmbiguousString({ value, schema: leaf }: Member): boolean {
    if (value.kind !== 'string' || this.dialect !== 'json' || !leaf || !('type' in leaf))
      return false;
    const type = hasMixedForms(leaf.type) && typeInForm(leaf.type, 'string');
    if (!type) return false;
    try {
      const canonical = parseValue(type, value.text, canonicalNames(this.schema, leaf.module));
      return formOfValue(leaf.type, canonical, this.schema) !== 'string';
    } catch (thrown) {
      // Reading the value will report it.
      if (thrown instanceof ValueError) return false;
      throw thrown;
    }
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
