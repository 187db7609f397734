import { InputError } from '../../base/index.js';
import { childForMember, editAsXml, parseJsonData } from '../../codec/index.js';
import { parseEdit, type Edit } from '../plan/edit.js';
import type { DataEdit } from '../plan/planned-edits.js';
import type { DeviceSchemas } from '../schemas/device-schemas.js';

const MODULE_NAME = /[A-Za-z_][\w.-]*(?=:[A-Za-z_])/g;

/** Types JSON or YAML by the device's schemas. Throws an `InputError` with each mistake's line. */
export async function typedEdit(
  { text, file, dialect, replace }: DataEdit,
  schemas: DeviceSchemas,
): Promise<Edit> {
  if (schemas.modules.length === 0) {
    const message = 'needs the schemas of the device, which announces none; write it in XML';
    throw new InputError({ file, message });
  }
  const words = new Set(text.match(MODULE_NAME));
  const named = schemas.modules.filter(({ name }) => words.has(name)).map(({ name }) => name);
  const schema = await schemas.compile(named.length > 0 ? named : undefined);
  const xml = editAsXml(text, file, dialect, schema);
  if (!replace) return parseEdit(xml, file);
  const members = Array.from(parseJsonData(text, file, dialect, schema).top.children());
  const emptyLists = members
    .filter((member) => member.kind === 'array' && Array.from(member.children()).length === 0)
    .flatMap(({ name }) => childForMember(schema.root, name, dialect) ?? [])
    .map(({ name, module }) => ({ name, namespace: module.namespace }));
  const typed = xml === '' && emptyLists.length > 0 ? { xml, elements: [] } : parseEdit(xml, file);
  return { ...typed, replace, emptyLists };
}
