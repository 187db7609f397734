import type { Mutable } from '../../../base/index.js';
import type { Module } from '../schema.js';
import type { Statement } from '../syntax/statement.js';

/** A module with its submodules, while it is compiled. */
export interface LinkedModule {
  readonly module: Mutable<Module>;
  /** The `module` statement, then the `submodule` statements. */
  readonly parts: readonly Statement[];
  /** The top-level statements of all parts. */
  readonly body: readonly Statement[];
}

/** What holds within one file, be it a module or a submodule. */
export interface FileScope {
  readonly owner: LinkedModule;
  readonly yangVersion: Module['yangVersion'];
  readonly prefixes: ReadonlyMap<string, LinkedModule>;
  /** The prefixes of imports that a lenient load did not find. */
  readonly missing: ReadonlySet<string>;
}
