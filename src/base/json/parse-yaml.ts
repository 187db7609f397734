import { createRequire } from 'node:module';
import type { Pair, ParsedNode, Scalar } from 'yaml';
import { composeYaml, type Yaml } from '../text/compose-yaml.js';
import { InputError } from '../text/input-error.js';
import { quoted } from '../text/printable.js';
import type { JsonKind, JsonNode } from './json-node.js';

const MAX_NESTING = 128;
/** Anchors may be used freely, but not to make a small file stand for a huge value. */
const MOST_ALIASED_NODES = 2_000_000;
const STANDARD_TAG = /^tag:yaml\.org,2002:(str|binary|int|float|bool|null|map|seq)$/;

class YamlNode implements JsonNode {
  readonly mayHaveMetadata: boolean;
  /** How many nodes it stands for, with its aliases written out. */
  readonly size: number;

  constructor(
    readonly name: string,
    readonly line: number,
    readonly kind: JsonKind,
    readonly text = '',
    readonly nodes: readonly YamlNode[] = [],
    readonly isBinary = false,
  ) {
    this.mayHaveMetadata = nodes.some((node) => node.name.startsWith('@'));
    this.size = nodes.reduce((sum, { size }) => sum + size, 1);
  }

  children(): Iterable<JsonNode> {
    return this.nodes;
  }
}

class Converter {
  private readonly anchors = new Map<string, YamlNode>();
  private aliased = 0;

  constructor(
    private readonly yaml: Yaml,
    private readonly file: string,
    private readonly lineOf: (node: ParsedNode) => number,
  ) {}

  convert(source: ParsedNode | null, name: string, line: number): YamlNode {
    if (source === null) return new YamlNode(name, line, 'null');
    if (this.yaml.isAlias(source)) return this.alias(source.source, name, line);
    const { tag, anchor } = source;
    if (tag !== undefined && !STANDARD_TAG.test(tag)) {
      this.refuse(line, `${quoted(tag)} is read as a YAML tag; put the value in quotes`);
    }
    let node: YamlNode;
    if (this.yaml.isScalar(source)) node = scalar(source, name, line);
    else if (this.yaml.isMap(source))
      node = new YamlNode(name, line, 'object', '', this.members(source.items));
    else {
      const items = source.items.map((item) => this.convert(item, '', this.lineOf(item)));
      node = new YamlNode(name, line, 'array', '', items);
    }
    if (anchor) this.anchors.set(anchor, node);
    return node;
  }

  private alias(anchor: string, name: string, line: number): YamlNode {
    const { kind, text, nodes, isBinary, size } =
      this.anchors.get(anchor) ??
      this.refuse(
        line,
        `the alias ${quoted(`*${anchor}`)} has no anchor; if it is text, put it in quotes`,
      );
    if ((this.aliased += size) > MOST_ALIASED_NODES) {
      this.refuse(line, `aliases stand for more than the limit of ${MOST_ALIASED_NODES} values`);
    }
    return new YamlNode(name, line, kind, text, nodes, isBinary);
  }

  /** A mapping's own members win over those that `<<` merges in, and earlier ones over later. */
  private members(pairs: readonly Pair<ParsedNode, ParsedNode | null>[]): YamlNode[] {
    const members = new Map<string, YamlNode>();
    const merged: YamlNode[] = [];
    for (const { key, value } of pairs) {
      const [name, line] = [(key as Scalar).source ?? '', this.lineOf(key)];
      const node = this.convert(value, name, line);
      if (name === '<<') merged.push(...(node.kind === 'array' ? node.nodes : [node]));
      else if (members.has(name)) this.refuse(line, `${quoted(name)} is given twice; keep one`);
      else members.set(name, node);
    }
    for (const { kind, nodes, line } of merged) {
      if (kind !== 'object') this.refuse(line, '<< merges mappings only');
      for (const node of nodes) if (!members.has(node.name)) members.set(node.name, node);
    }
    return [...members.values()];
  }

  private refuse(line: number, message: string): never {
    throw new InputError({ file: this.file, line, message });
  }
}

function scalar({ source, type, tag = '' }: Scalar.Parsed, name: string, line: number): YamlNode {
  const isBinary = tag.endsWith(':binary');
  const isString = type !== 'PLAIN' || isBinary || tag.endsWith(':str');
  const kind = isString ? 'string' : source === '' ? 'null' : 'plain';
  return new YamlNode(name, line, kind, source, [], isBinary);
}

/** The value of a YAML file, with every scalar left as the text it was. Throws an `InputError`. */
export function parseYaml(text: string, file: string): JsonNode {
  const yaml = createRequire(import.meta.url)('yaml') as Yaml;
  const options = { schema: 'failsafe', merge: false, uniqueKeys: false };
  const { document, lines } = composeYaml(yaml, text, file, MAX_NESTING, options);
  const lineOf = ({ range }: ParsedNode) => lines.linePos(range[0]).line;
  const top = document.contents;
  return new Converter(yaml, file, lineOf).convert(top, '', top ? lineOf(top) : 1);
}
