/** 'plain' is a YAML scalar without quotes, which has no type until a model gives it one. */
export type JsonKind = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null' | 'plain';

/** A value in a JSON or YAML document, as it was written. */
export interface JsonNode {
  readonly kind: JsonKind;
  /** A string's content, or any other scalar's own spelling, so that no digit is lost. */
  readonly text: string;
  /** The member name under which it stands in an object; '' anywhere else. */
  readonly name: string;
  readonly line: number;
  /** False for an object that has no member whose name starts with "@". */
  readonly mayHaveMetadata: boolean;
  /** True for a YAML scalar that is tagged `!!binary`. */
  readonly isBinary?: boolean;
  /** An object's members or an array's items. A name that is given twice comes twice. */
  children(): Iterable<JsonNode>;
}

/** A document that is not JSON or YAML, or is nested too deeply. */
export class JsonError extends Error {
  override readonly name = 'JsonError';

  constructor(
    readonly reason: 'malformed' | 'too-big',
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export function memberNamed(object: JsonNode, name: string): JsonNode | undefined {
  for (const member of object.children()) if (member.name === name) return member;
  return undefined;
}

/** The one child of an object or array, if it has exactly one. */
export function onlyChildOf(node: JsonNode): JsonNode | undefined {
  const [first, second] = node.children();
  return second === undefined ? first : undefined;
}
