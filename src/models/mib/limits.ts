export interface MibLimits {
  readonly maxFileBytes: number;
  /** How deep brackets, types built on types, AUGMENTS of AUGMENTS and folders may nest. */
  readonly maxNesting: number;
}

export const DEFAULT_MIB_LIMITS: MibLimits = { maxFileBytes: 16 * 1024 * 1024, maxNesting: 32 };
