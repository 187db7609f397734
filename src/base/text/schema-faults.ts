import type { ErrorObject, ValidateFunction } from 'ajv';
import { memo } from '../util/memo.js';
import { printable, quoted } from './printable.js';
import { validatorFor } from './schema-validator.js';
import { nearestName } from './suggest.js';

/** One way in which a value breaks a JSON Schema. */
export interface SchemaFault {
  /** The keys and indexes that lead to the place. */
  readonly path: readonly string[];
  readonly message: string;
}

const TYPE_NAMES = new Map([
  ['string', 'text'],
  ['integer', 'a whole number'],
  ['number', 'a number'],
  ['boolean', 'true or false'],
  ['array', 'a list'],
  ['object', 'a set of keys and values'],
  ['null', 'empty'],
]);

/** What ajv tells about a fault depends on its keyword. */
interface Parameters {
  readonly additionalProperty?: string;
  readonly missingProperty?: string;
  readonly allowedValues?: readonly unknown[];
  readonly type?: string | readonly string[];
}

function placeOf(path: readonly string[]): string {
  const steps = path.map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${printable(step)}`));
  return steps.join('').replace(/^\./, '');
}

function hintFor(typed: string, known: readonly string[]): string {
  const nearest = nearestName(typed, known);
  return nearest === undefined ? `use one of ${known.join(', ')}` : `did you mean ${nearest}?`;
}

function typeFault(expected: readonly string[], value: unknown): string {
  const fault = `must be ${expected.map((type) => TYPE_NAMES.get(type)).join(' or ')}`;
  if (value === null) return `${fault}, but is empty; give it a value or remove it`;
  if (expected.includes('string') && typeof value !== 'object') return `${fault}; put it in quotes`;
  const isQuoted = typeof value === 'string' && /^(\d+|true|false)$/.test(value);
  if (isQuoted && !expected.includes('object')) return `${fault}, without quotes`;
  return expected.includes('array') ? `${fault}; put it in [ ]` : fault;
}

/** Values are left out of the messages, since some are secrets. */
function describe(error: ErrorObject): SchemaFault {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const place = placeOf(path);
  const { additionalProperty, missingProperty, allowedValues, type } = error.params as Parameters;
  const about = (fault: string) => ({ path, message: `${place || 'the top level'} ${fault}` });
  if (additionalProperty !== undefined) {
    const known = Object.keys((error.parentSchema?.properties ?? {}) as object);
    const unknown = `unknown key ${quoted(additionalProperty)}${place && ` in ${place}`}`;
    const message = `${unknown}; ${hintFor(additionalProperty, known)}`;
    return { path: [...path, additionalProperty], message };
  }
  if (error.keyword === 'required') return about(`lacks the key ${missingProperty ?? ''}; add it`);
  if (error.keyword === 'type') return about(typeFault([type ?? []].flat(), error.data));
  if (error.keyword === 'minLength' && error.data === '') return about('is empty; give it a value');
  if (error.keyword === 'minItems' && (error.data as unknown[]).length === 0)
    return about('is empty; list at least one');
  if (allowedValues) {
    const typed = typeof error.data === 'string' ? error.data : JSON.stringify(error.data);
    return about(`cannot be ${quoted(typed)}; ${hintFor(typed, allowedValues.map(String))}`);
  }
  const explanation: unknown = error.parentSchema?.patternErrorMessage;
  const isExplained = error.keyword === 'pattern' && typeof explanation === 'string';
  return about(isExplained ? explanation : (error.message ?? 'is not valid'));
}

const validators = new Map<string, Promise<ValidateFunction>>();

/** Checks `value` against one of the package's JSON Schemas (draft 7). */
export async function schemaFaults(value: unknown, schemaFile: string): Promise<SchemaFault[]> {
  const validate = await memo(validators, schemaFile, validatorFor);
  if (validate(value)) return [];
  return (validate.errors ?? []).filter(({ keyword }) => keyword !== 'if').map(describe);
}
