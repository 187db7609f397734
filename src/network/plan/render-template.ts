// Liquid gives a template's markup with a slot for each value. The values go in only after that
// markup has been parsed, so none of them can become markup.
import { dirname } from 'node:path';
import { CaptureTag, Context, Liquid, LiquidError, toValue } from 'liquidjs';
import { InputError, printable } from '../../base/index.js';

/** Private-use characters, which XML takes in a value but not in a name. */
export const SLOT = /\ue000(\d+)\ue001/g;

export type SlotValue = string | number | boolean;

export interface Rendering {
  readonly markup: string;
  readonly values: readonly SlotValue[];
}

export const hasSlot = (text: string): boolean => text.search(SLOT) >= 0;

export function fillSlots(text: string, values: readonly SlotValue[]): string {
  return text.replace(SLOT, (slot, index: string) => String(values[Number(index)] ?? slot));
}

function checked(given: unknown): SlotValue {
  const value: unknown = toValue(given);
  if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw new Error('this number is too large to be exact; put it in quotes in vars');
  }
  if (['string', 'number', 'boolean'].includes(typeof value)) return value as SlotValue;
  if (value === null || value === undefined) throw new Error('this variable has no value');
  throw new Error('this is a list or a set of keys, not one value; loop over it with for');
}

function engineFor(file: string, values: SlotValue[]): Liquid {
  const slotFor = (value: unknown): string => `\ue000${values.push(checked(value)) - 1}\ue001`;
  const strict = { strictVariables: true, strictFilters: true };
  const engine = new Liquid({ ...strict, root: dirname(file), outputEscape: slotFor });
  // `raw` would take a value past `outputEscape`, and `capture` would take a slot into a filter.
  engine.registerFilter('raw', (value: unknown) => value);
  engine.registerTag(
    'capture',
    class extends CaptureTag {
      override *render(context: Context): Generator<unknown, void, string> {
        yield* super.render(context);
        const scope = context.bottom() as Record<string, string>;
        scope[this.variable] = fillSlots(scope[this.variable] ?? '', values);
      }
    },
  );
  return engine;
}

/** Throws an `InputError` with the line of a mistake, such as a variable that is missing. */
export function renderTemplate(text: string, file: string, variables: object): Rendering {
  const values: SlotValue[] = [];
  const engine = engineFor(file, values);
  try {
    return { markup: String(engine.renderSync(engine.parse(text, file), variables)), values };
  } catch (cause) {
    if (!LiquidError.is(cause)) throw cause;
    const message = cause.message
      .replace(/, (?:file:[^]*)?line:\d+, col:\d+$/, '')
      .replace(/^undefined variable: (.*)/, 'the variable $1 is missing; add it to vars');
    const place = { file: cause.token.file ?? file, line: cause.token.getPosition()[0] };
    throw new InputError({ ...place, message: printable(message) }, { cause });
  }
}
