export interface XmlLimits {
  /** How deep elements may nest. */
  readonly maxDepth: number;
  /** Attributes of one element, not counting namespace declarations. */
  readonly maxAttributes: number;
  /** Namespace declarations of one element. */
  readonly maxNamespaces: number;
  /** The size of one start tag with its attributes. */
  readonly maxTagBytes: number;
}

export const DEFAULT_XML_LIMITS: XmlLimits = {
  maxDepth: 256,
  maxAttributes: 256,
  maxNamespaces: 1024,
  maxTagBytes: 4 * 1024 * 1024,
};
