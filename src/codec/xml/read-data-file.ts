import { InputError } from '../../base/text/input-error.js';
import type { ReadTextOptions } from '../../base/text/read-text-file.js';
import { runNow } from '../../base/work/work.js';
import type { Schema } from '../../models/yang/schema.js';
import { formatPath } from '../../data/format-path.js';
import { refusalsIn } from '../../data/refusal.js';
import type { Branch } from '../../data/tree.js';
import { blameFile, readDataElements } from './data-elements.js';
import { readData } from './read-data.js';

export interface DataFileOptions extends ReadTextOptions {
  /** Whether state is wanted beside the configuration. */
  readonly state?: boolean;
  /** Called once the file has been read, if state was left out of a saved reply. */
  readonly onSkippedState?: () => void;
}

/**
 * The tree in a file of bare data elements, or of a `<config>`, `<data>` or `<rpc-reply>`. The last
 * two may be a reply to `<get>`, so state in them is no mistake.
 * Throws an `InputError` with the line of each mistake.
 */
export function readDataFile(file: string, schema: Schema, options: DataFileOptions = {}): Branch {
  const { state, onSkippedState } = options;
  const children = readDataElements(file, options);
  const skipped = { state: false };
  const skipsState = (): boolean => {
    skipped.state ||= children.inReply;
    return children.inReply;
  };
  const rules = { withInactive: true, allErrors: true, ...(state ? { state } : { skipsState }) };
  const root = blamingFile(file, () =>
    runNow(readData({ name: 'config', text: '', children }, schema, rules)),
  );
  if (skipped.state) onSkippedState?.();
  return root;
}

function blamingFile(file: string, read: () => Branch): Branch {
  try {
    return read();
  } catch (thrown) {
    const diagnostics = refusalsIn(thrown)?.map(({ message, details: { line, path } }) => ({
      file,
      line,
      message: path === undefined ? message : `${formatPath(path)}: ${message}`,
    }));
    if (diagnostics === undefined) blameFile(thrown, file);
    throw new InputError(diagnostics, { cause: thrown });
  }
}
