import {
  InputError,
  JsonError,
  onlyChildOf,
  parseJson,
  parseYaml,
  runNow,
  type JsonNode,
} from '../../base/index.js';
import { formatPath, refusalsIn } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import { childForMember, type Dialect } from '../json/members.js';
import { blameFile } from '../xml/data-elements.js';

/** The library keeps about a hundred times a file's size in memory. */
const MOST_YAML_CHARACTERS = 16 * 1024 * 1024;
const WRAPPER =
  /^(?:ietf-restconf:|ietf-netconf:|ietf-netconf-nmda:|tailf-restconf:)?(data|config)$/;

export interface ParsedData {
  /** The object whose members are the top-level nodes. */
  readonly top: JsonNode;
  /** Whether they stood in a `data`, as in a saved reply. */
  readonly inReply: boolean;
}

/** The data in the text of a JSON or YAML file, less any `data` or `config` around it. */
export function parseJsonData(
  text: string,
  file: string,
  dialect: Dialect,
  schema: Schema,
): ParsedData {
  if (dialect === 'yaml' && text.length > MOST_YAML_CHARACTERS) {
    const message = `is larger than the limit of ${MOST_YAML_CHARACTERS} characters for YAML; use JSON or XML`;
    throw new InputError({ file, message });
  }
  const top = dialect === 'yaml' ? parseYaml(text, file) : runNow(parseJson(Buffer.from(text)));
  if (top.kind === 'null')
    throw new InputError({ file, message: 'holds no data; write {} if none is meant' });
  const only = top.kind === 'object' ? onlyChildOf(top) : undefined;
  const [, wrapper] = WRAPPER.exec(only?.name ?? '') ?? [];
  if (!only || !wrapper || childForMember(schema.root, only.name, dialect))
    return { top, inReply: false };
  return { top: only, inReply: wrapper === 'data' };
}

/** Runs `read`, and throws what is wrong with the data as an `InputError` with its lines. */
export function blamingFile<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof JsonError) {
      throw new InputError({ file, line: cause.line, message: cause.message }, { cause });
    }
    const diagnostics = refusalsIn(cause)?.map(({ message, details: { line, path } }) => ({
      file,
      line,
      message: path === undefined ? message : `${formatPath(path)}: ${message}`,
    }));
    if (diagnostics === undefined) blameFile(cause, file);
    throw new InputError(diagnostics, { cause });
  }
}
