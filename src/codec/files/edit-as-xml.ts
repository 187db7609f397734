import { escapeAttribute, escapeText, runNow, type XmlAttribute } from '../../base/index.js';
import {
  BASE_NAMESPACE,
  DEFAULT_NAMESPACE,
  ErrorLog,
  INACTIVE_NAMESPACE,
  Pace,
  readPlacement,
  throwIfAny,
  YANG_NAMESPACE,
  type Attributes,
  type Leaf,
} from '../../data/index.js';
import {
  valueToXml,
  type BranchSchema,
  type DataSchema,
  type Schema,
} from '../../models/yang/index.js';
import { jsonDocument, JsonSource } from '../json/json-source.js';
import { type Dialect, Member } from '../json/members.js';
import { annotationAttribute, attributeText } from '../xml/tags.js';
import { anyWithAttributes } from '../xml/write-data.js';
import { blamingFile, parseJsonData } from './data-file.js';
import { resolveAnnotations } from '../annotations.js';

const RULES = { purpose: 'edit', withInactive: true } as const;

const PLAIN_INSTRUCTIONS = [
  { name: 'operation', prefix: 'nc', namespace: BASE_NAMESPACE },
  { name: 'insert', prefix: 'yang', namespace: YANG_NAMESPACE },
  { name: 'inactive', prefix: 'in', namespace: INACTIVE_NAMESPACE },
  { name: 'active', prefix: 'in', namespace: INACTIVE_NAMESPACE },
  { name: 'default', prefix: 'wd', namespace: DEFAULT_NAMESPACE },
];

const inQuotes = (value: string): string => (value.includes("'") ? `"${value}"` : `'${value}'`);
const isKey = ({ schema }: Member): boolean => schema?.kind === 'leaf' && schema.isKey;

/** Spells an edit that has been checked as XML. What it means is left to the device. */
class Translator {
  constructor(
    private readonly source: JsonSource,
    private readonly schema: Schema,
  ) {}

  /** Keys come first, in the model's order (RFC 7950 7.8.5). */
  children(parent: Member, branch: BranchSchema, isDeleted: boolean): string {
    const members = Array.from(this.source.childrenOf(parent, branch));
    const keys = members
      .filter(isKey)
      .sort((a, b) => (a.schema?.slot ?? 0) - (b.schema?.slot ?? 0));
    return [...keys, ...members.filter((member) => !isKey(member))]
      .map((member) => this.element(member, member.schema as DataSchema, isDeleted))
      .join('');
  }

  private element(member: Member, node: DataSchema, isInsideDeleted: boolean): string {
    const { name, module, parent } = node;
    const given = this.source.attributesOf(member, node);
    const prefixes = new Map<string, string>();
    const attributes = given ? this.attributes(member, node, given, prefixes) : [];
    if (!('children' in node) && !('type' in node)) {
      const content = runNow(this.source.anyContentOf(member, node, new Pace()));
      return [...anyWithAttributes(content, attributes)].join('');
    }
    const isDeleted =
      isInsideDeleted || /^(delete|remove)$/.test(given?.get('operation')?.trim() ?? '');
    let content = '';
    if ('children' in node) content = this.children(member, node, isDeleted);
    else if (!isDeleted || node.kind === 'leaf-list' || node.isKey) {
      content = escapeText(this.text(node, this.source.valueOf(member, node), prefixes));
    }
    const inherits = 'module' in parent && parent.module === module;
    const start = `<${name}${inherits ? '' : ` xmlns="${escapeAttribute(module.namespace)}"`}`;
    return `${start}${attributeText(attributes, prefixes)}${content ? `>${content}</${name}>` : '/>'}`;
  }

  private text(leaf: Leaf, value: string, prefixes: Map<string, string>): string {
    const xml = valueToXml(leaf.type, value, this.schema);
    for (const [prefix, namespace] of xml.prefixes) prefixes.set(prefix, namespace);
    return xml.text;
  }

  private attributes(
    member: Member,
    node: DataSchema,
    given: Attributes,
    prefixes: Map<string, string>,
  ) {
    const attributes: XmlAttribute[] = PLAIN_INSTRUCTIONS.flatMap((attribute) => {
      const value = given.get(attribute.name);
      return value === undefined ? [] : { ...attribute, value };
    });
    attributes.push(
      ...resolveAnnotations(given.annotations, this.schema).map((each) =>
        annotationAttribute(each, this.schema),
      ),
    );
    const placement = readPlacement(given, node, {
      names: this.source.namesAt(),
      parse: (leaf, text) => this.source.valueInAttribute(member, leaf, text),
    });
    if (placement?.anchor === undefined) return attributes;
    const { keys = [] } = placement;
    const anchor = { prefix: 'yang', namespace: YANG_NAMESPACE };
    if (node.kind === 'leaf-list') {
      attributes.push({
        ...anchor,
        name: 'value',
        value: this.text(node, keys[0] ?? '', prefixes),
      });
    } else if (node.kind === 'list') {
      const predicates = node.keys.map(
        (key, at) => `[_k:${key.name}=${inQuotes(this.text(key, keys[at] ?? '', prefixes))}]`,
      );
      prefixes.set('_k', node.module.namespace);
      attributes.push({ ...anchor, name: 'key', value: predicates.join('') });
    }
    return attributes;
  }
}

/**
 * An edit in JSON or YAML as the content of an `<edit-config>`'s `<config>`. `file` names the text
 * in errors. Throws an `InputError` with the line of each mistake.
 */
export function editAsXml(text: string, file: string, dialect: Dialect, schema: Schema): string {
  return blamingFile(file, () => {
    const { top } = parseJsonData(text, file, dialect, schema);
    const log = new ErrorLog({ continueOnError: true });
    runNow(jsonDocument(top, schema, dialect).build(schema.root, 'merge', { rules: RULES, log }));
    throwIfAny(log.errors);
    const translator = new Translator(new JsonSource(schema, dialect, RULES), schema);
    return translator.children(new Member(top, undefined), schema.root, false);
  });
}
