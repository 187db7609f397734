import type { Work } from '../../base/work/work.js';
import type { XmlElement } from '../../base/xml/element.js';
import type { Schema } from '../../models/yang/schema.js';
import { ElementReader } from './element-reader.js';
import type { DefaultOperation } from '../../data/edit/edit-node.js';
import { type Edit, editOf } from '../../data/edit/edit.js';
import { type EditLimits, ErrorLog } from '../../data/edit/error-log.js';

export interface EditOptions {
  /** 'merge' when absent. */
  readonly defaultOperation?: DefaultOperation;
  readonly withInactive?: boolean;
  readonly continueOnError?: boolean;
  readonly limits?: Partial<EditLimits>;
}

/** Reads the children of `<config>`, checking names, attributes and types (RFC 7950 8.3.1). */
export function* readEdit(
  config: XmlElement,
  schema: Schema,
  options: EditOptions = {},
): Work<Edit> {
  const log = new ErrorLog(options);
  const rules = { purpose: 'edit', withInactive: options.withInactive } as const;
  const reader = new ElementReader(schema, rules, log);
  const top = yield* reader.read(config, schema.root, options.defaultOperation ?? 'merge');
  return editOf(top, { ...options, errors: log.errors });
}
