import type { Work } from '../../base/work/work.js';
import type { XmlElement } from '../../base/xml/element.js';
import { buildEdit, type EditOptions } from '../../data/edit/build/build.js';
import type { Edit } from '../../data/edit/edit.js';
import type { Schema } from '../../models/yang/schema.js';
import { xmlDocument } from './xml-source.js';

export type { EditOptions };

/** The children of `<config>` as an edit. */
export function readEdit(config: XmlElement, schema: Schema, options?: EditOptions): Work<Edit> {
  return buildEdit(xmlDocument(config, schema), schema, options);
}
