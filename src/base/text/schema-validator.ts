// The bundled command replaces this file with validators that the build has compiled.
import { readFileSync } from 'node:fs';
import type { Options, ValidateFunction } from 'ajv';

export const VALIDATOR_OPTIONS: Options = {
  ...{ meta: false, validateSchema: false, strict: false },
  ...{ allErrors: true, verbose: true },
};

/** Compiles one of the package's JSON Schemas (draft 7). */
export async function validatorFor(schemaFile: string): Promise<ValidateFunction> {
  const { Ajv } = await import('ajv');
  const ajv = new Ajv({ ...VALIDATOR_OPTIONS, code: { optimize: false } });
  return ajv.compile(JSON.parse(readFileSync(schemaFile, 'utf8')) as object);
}
