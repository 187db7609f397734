import { mergeTrees, type Branch } from '../../data/index.js';
import { readDataFile } from '../../codec/index.js';
import { withoutOwnState } from '../../device/hosting.js';
import { memo, type Diagnostic } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';

/** Reads each file once, so that the devices that name it share one tree. */
export class DataFiles {
  readonly #trees = new Map<string, Branch>();

  constructor(
    private readonly schema: Schema,
    private readonly warn: (warning: Diagnostic) => void,
  ) {}

  /** Later files win over earlier ones. */
  configuration(files: readonly string[]): Branch | undefined {
    const trees = files.map((file) => this.#read(file, false));
    return trees.length > 0 ? trees.reduce(mergeTrees) : undefined;
  }

  state(files: readonly string[]): Branch[] {
    return files.map((file) => this.#read(file, true));
  }

  #read(file: string, state: boolean): Branch {
    const key = `${String(state)} ${file}`;
    return memo(this.#trees, key, () => {
      const { schema, warn } = this;
      const message = 'its state data is left out of the configuration; --state serves it';
      const onSkippedState = () => warn({ file, message });
      const tree = readDataFile(file, schema, { state, onSkippedState, warn });
      return state ? withoutOwnState(tree) : tree;
    });
  }
}
