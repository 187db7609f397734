import { escapeAttribute } from '../../../base/index.js';
import { writeDataBytes, writeJson, type WriteOptions } from '../../../codec/index.js';
import type { Branch } from '../../../data/index.js';
import type { Schema } from '../../../models/yang/index.js';
import type { Answer } from './send.js';
import type { ModuleName } from './documents.js';
import { dataType, type Encoding } from './media-types.js';

interface Options extends WriteOptions {
  /** The node that the children stand in. Without it there must be one child. */
  readonly wrapper?: { readonly module: ModuleName; readonly name: string };
}

function* pieces(
  branch: Branch,
  schema: Schema,
  encoding: Encoding,
  { wrapper, ...options }: Options,
) {
  if (encoding === 'json') {
    const member = wrapper && `${wrapper.module.name}:${wrapper.name}`;
    yield* writeJson(branch, schema, { ...options, indent: true, wrapper: member });
  } else {
    if (wrapper) yield `<${wrapper.name} xmlns="${escapeAttribute(wrapper.module.namespace)}">`;
    yield* writeDataBytes(branch, schema, options);
    if (wrapper) yield `</${wrapper.name}>`;
  }
  yield '\n';
}

/** The children of `branch`, written as they are sent. */
export function treeAnswer(
  branch: Branch,
  schema: Schema,
  encoding: Encoding,
  options: Options,
): Answer {
  const body = pieces(branch, schema, encoding, options);
  return { status: 200, headers: { 'Content-Type': dataType(encoding) }, body };
}
