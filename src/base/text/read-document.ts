import type { Document, LineCounter } from 'yaml';
import { messageOf } from '../util/message-of.js';
import { composeYaml, type Yaml } from './compose-yaml.js';
import { InputError, type Diagnostic } from './input-error.js';
import { printable } from './printable.js';
import { readTextFile, type ReadTextOptions } from './read-text-file.js';
import { schemaFaults, type SchemaFault } from './schema-faults.js';

export interface DocumentLimits {
  readonly maxBytes: number;
  readonly maxNesting: number;
}

export const DEFAULT_DOCUMENT_LIMITS: DocumentLimits = {
  maxBytes: 4 * 1024 * 1024,
  maxNesting: 32,
};

export interface DocumentOptions<T> extends Pick<ReadTextOptions, 'warn'> {
  readonly limits?: Partial<DocumentLimits>;
  /** Finds the mistakes that a JSON Schema cannot, in a value that fits the schema. */
  readonly check?: (value: T) => readonly SchemaFault[];
}

const MOST_FAULTS = 50;
/** Anchors may be used freely, but not to make a small file stand for a huge value. */
const MOST_ALIAS_USES = 10_000;

/** The line of the last key or item on `path` that the document has. */
function lineOf(yaml: Yaml, document: Document, lines: LineCounter, path: readonly string[]) {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    let start: unknown;
    if (yaml.isMap(node)) {
      const pair = node.items.find(({ key }) => String(key) === step);
      [start, node] = [pair?.key, pair?.value];
    } else if (yaml.isSeq(node)) {
      start = node = node.items[Number(step)];
    }
    if (!yaml.isNode(start)) break;
    offset = start.range?.[0] ?? offset;
  }
  return lines.linePos(offset).line;
}

function valueOf(document: Document, file: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MOST_ALIAS_USES }) ?? {};
  } catch (cause) {
    throw new InputError({ file, message: printable(messageOf(cause)) }, { cause });
  }
}

/** A YAML or JSON file that fits a JSON Schema. Otherwise each mistake is told with its line. */
export async function readDocument<T>(
  file: string,
  schemaFile: string,
  { warn, check, limits }: DocumentOptions<T> = {},
): Promise<T> {
  const { maxBytes, maxNesting } = { ...DEFAULT_DOCUMENT_LIMITS, ...limits };
  const text = readTextFile(file, { maxBytes, warn });
  const yaml = await import('yaml');
  const { document, lines } = composeYaml(yaml, text, file, maxNesting);
  if (text.trim() === '') warn?.({ file, message: 'is empty' });
  const value = valueOf(document, file);
  const misfits = await schemaFaults(value, schemaFile);
  const faults = misfits.length > 0 ? misfits : (check?.(value as T) ?? []);
  if (faults.length === 0) return value as T;
  const diagnostics = faults.slice(0, MOST_FAULTS).map(({ path, message }) => {
    return { file, line: lineOf(yaml, document, lines, path), message } satisfies Diagnostic;
  });
  throw new InputError(diagnostics.sort((a, b) => a.line - b.line));
}
