/** The namespace declarations in force at an element. */
export interface NamespaceScope {
  /** The namespace bound to `prefix`; '' asks for the default namespace. */
  resolve(prefix: string): string | undefined;
  /** Every binding in force, as prefix to namespace. */
  bindings(): ReadonlyMap<string, string>;
}

export interface XmlAttribute {
  readonly name: string;
  /** '' for an attribute without a prefix. */
  readonly namespace: string;
  readonly prefix: string;
  readonly value: string;
}

/** An element whose names are resolved and whose text is decoded. */
export interface XmlElement {
  readonly name: string;
  /** '' for an element in no namespace. */
  readonly namespace: string;
  /** The prefix that the name was written with; for writing the element again, and nothing else. */
  readonly prefix?: string;
  /** Without the `xmlns` declarations, which are in `scope`. */
  readonly attributes: readonly XmlAttribute[];
  /**
   * The children of a large element are parsed piece by piece each time they are iterated, so
   * iterating may throw an `XmlError`.
   */
  readonly children: Iterable<XmlElement>;
  /** The element's own character data, untrimmed; '' if it only indents a large element. */
  readonly text: string;
  /** How much of its parent's `text` comes before this element. */
  readonly offset?: number;
  readonly scope: NamespaceScope;
  /** Known only for a document parsed with `lines`. */
  readonly line?: number;
}
