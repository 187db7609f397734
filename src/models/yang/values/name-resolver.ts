import type { Module, Schema } from '../schema.js';

/** Gives meaning to the prefixes in a value. */
export interface NameResolver {
  readonly schema: Schema;
  /** The prefix '' is that of a name that has none. */
  moduleOf(prefix: string): Module | undefined;
  /**
   * Where the text is written, if not in canonical or JSON form. In both, each step of an
   * instance-identifier needs a prefix; in YANG, an integer may be hexadecimal or octal.
   */
  readonly notation?: 'xml' | 'yang';
}

/** For canonical and RFC 7951 values, whose prefixes are module names. */
export function canonicalNames(schema: Schema, defaultModule?: Module): NameResolver {
  return {
    schema,
    moduleOf: (prefix) => (prefix === '' ? defaultModule : schema.moduleNamed.get(prefix)),
  };
}
