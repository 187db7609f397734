import { InputError } from '../../text/input-error.js';
import type { ReadTextOptions } from '../../text/read-text-file.js';
import { runNow } from '../../work/work.js';
import type { Schema } from '../../yang/schema.js';
import { formatPath } from '../format-path.js';
import { refusalsIn } from '../netconf-error.js';
import type { Branch } from '../tree.js';
import { blameFile, readDataElements } from './data-elements.js';
import { readData, type ReadDataOptions } from './read-data.js';

/**
 * The tree in a file of bare data elements, or of a `<config>`, `<data>` or `<rpc-reply>`.
 * Throws an `InputError` with the line of each mistake.
 */
export function readDataFile(
  file: string,
  schema: Schema,
  options: ReadDataOptions & ReadTextOptions = {},
): Branch {
  const content = { name: 'config', text: '', children: readDataElements(file, options) };
  try {
    return runNow(readData(content, schema, { withInactive: true, allErrors: true, ...options }));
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
