export interface YangLimits {
  /** The size of one YANG file. */
  readonly maxFileBytes: number;
  /** The depth of statements, of the schema tree, and of chains of imports or definitions. */
  readonly maxNesting: number;
  /** The statements of all modules together, once groupings and typedefs are expanded. */
  readonly maxStatements: number;
  /** The types that one value may be tried against, through unions and leafrefs. */
  readonly maxUnionMembers: number;
  /** The size of a pattern, once its counted repeats are written out. */
  readonly maxPatternSize: number;
  /** The steps that matching one value against one pattern may take. */
  readonly maxPatternWork: number;
  /** The errors reported before a run stops. */
  readonly maxErrors: number;
}

export const DEFAULT_YANG_LIMITS: YangLimits = {
  maxFileBytes: 64 * 1024 * 1024,
  maxNesting: 200,
  maxStatements: 5_000_000,
  maxUnionMembers: 1000,
  maxPatternSize: 100_000,
  maxPatternWork: 5_000_000,
  maxErrors: 100,
};
