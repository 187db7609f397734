// Puts a template's values into its markup, as text.
import { parseDocument, visit, type Scalar } from 'yaml';
import {
  escapeText,
  InputError,
  parseYaml,
  printable,
  quoted,
  XmlError,
  type XmlElement,
} from '../../base/index.js';
import { blamingFile } from '../../codec/index.js';
import { editOf, elementsIn } from './edit.js';
import { fillSlots, hasSlot, SLOT, type Rendering, type SlotValue } from './render-template.js';

const NOT_A_NAME = 'a variable gives a value, and cannot give a name or a namespace';

function filledElement(element: XmlElement, values: readonly SlotValue[]): XmlElement {
  const { name, namespace, prefix, scope, offset, line } = element;
  if ([...scope.bindings().values()].some(hasSlot))
    throw new XmlError('malformed', NOT_A_NAME, line);
  const fill = (text: string): string => {
    const filled = fillSlots(text, values);
    if (filled.includes('\ufffd') || !escapeText(filled).includes('\ufffd')) return filled;
    throw new XmlError('malformed', `XML cannot carry the value ${quoted(filled)}`, line);
  };
  return {
    ...{ name, namespace, prefix, scope, offset, line },
    text: fill(element.text),
    attributes: element.attributes.map((it) => ({ ...it, value: fill(it.value) })),
    children: Array.from(element.children, (child) => filledElement(child, values)),
  };
}

/** Undefined if the template gives nothing for this device. */
export function fillXml({ markup, values }: Rendering, file: string): string | undefined {
  if (markup.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, '').trim() === '') return undefined;
  const inName = /<\/?[\w.:-]*\ue000/.exec(
    markup.replace(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->/g, ''),
  );
  if (inName) throw new InputError({ file, message: NOT_A_NAME });
  return editOf(() => Array.from(elementsIn(markup), (it) => filledElement(it, values)), file).xml;
}

/** A bare slot keeps the type of its value, as JSON needs for a number. */
function scalarText({ source = '', type }: Scalar, values: readonly SlotValue[]): string {
  const [slot, index] = new RegExp(SLOT).exec(source) ?? [];
  const isBare = type === 'PLAIN' && slot === source;
  return JSON.stringify(isBare ? values[Number(index)] : fillSlots(source, values));
}

/** For JSON and YAML alike. Undefined if the template gives nothing for this device. */
export function fillData({ markup, values }: Rendering, file: string): string | undefined {
  const document = parseDocument(markup, { schema: 'failsafe', prettyErrors: false });
  const refusal = (offset: number, message: string) =>
    new InputError({ file, line: markup.slice(0, offset).split('\n').length, message });
  const [error] = document.errors;
  if (error) {
    // The reader of edit files has plainer words for the usual slips.
    blamingFile(file, () => parseYaml(markup, file));
    throw refusal(error.pos[0], `not valid YAML or JSON: ${printable(error.message)}`);
  }
  if (document.contents === null) return undefined;
  let [filled, done] = ['', 0];
  visit(document, {
    Scalar(role, scalar) {
      if (!hasSlot(scalar.source ?? '')) return;
      const [start = 0, end = 0] = scalar.range ?? [];
      if (role === 'key') throw refusal(start, NOT_A_NAME);
      const lineEnds = markup.slice(start, end).replace(/[^\n]/g, '');
      filled += markup.slice(done, start) + scalarText(scalar, values);
      filled += scalar.type?.startsWith('BLOCK') ? lineEnds : '';
      done = end;
    },
  });
  return filled + markup.slice(done);
}
