import { formatOf, readDataElements } from '../../codec/index.js';
import { InputError, readTextFile, type ReadTextOptions } from '../../base/index.js';
import { editOf } from './edit.js';
import { nameOf, type PlanDevice, type PlanEdit } from './plan.js';

export const isTemplate = (file: string): boolean => /\.liquid$/i.test(file);

/** XML is checked here. JSON and YAML have to wait for the device's schemas. */
export function readEditFile(file: string, options: ReadTextOptions): PlanEdit {
  const text = readTextFile(file, options);
  if (formatOf(file, text) !== 'xml') return { content: text, file };
  return editOf(() => readDataElements(file), file).xml;
}

/** Undefined if the template gives nothing for this device. */
export async function readTemplate(
  file: string,
  device: PlanDevice,
  options: ReadTextOptions,
): Promise<PlanEdit | undefined> {
  const { renderTemplate } = await import('./render-template.js');
  const { fillData, fillXml } = await import('./fill-template.js');
  const { host, port, routerId, vars = {} } = device;
  const variables = { device: { name: nameOf(device), host, port, routerId }, vars, ...vars };
  const text = readTextFile(file, options);
  if (text.trim() === '')
    throw new InputError({ file, message: 'is empty; fill it, or leave it out' });
  const rendering = renderTemplate(text, file, variables);
  if (formatOf(file, rendering.markup) === 'xml') return fillXml(rendering, file);
  const content = fillData(rendering, file);
  return content === undefined ? undefined : { content, file };
}
