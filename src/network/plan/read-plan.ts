import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { readDataElements } from '../../codec/xml/data-elements.js';
import { InputError, type Diagnostic } from '../../base/text/input-error.js';
import { packageFile } from '../../base/package-file.js';
import { printable } from '../../base/text/printable.js';
import { readDocument, type DocumentOptions } from '../../base/text/read-document.js';
import type { SchemaFault } from '../../base/text/schema-faults.js';
import { editOf } from './edit.js';
import { planFaults, type Plan } from './plan.js';

const SCHEMA = packageFile('schemas/plan.schema.json');

export type ReadPlanOptions = Pick<DocumentOptions<Plan>, 'warn' | 'limits'>;

function locate(planFile: string, path: string): string {
  const fromHome = path.replace(/^~(?=$|[/\\])/, () => homedir());
  return resolve(dirname(planFile), fromHome);
}

function missingEdits(file: string, { devices }: Plan): SchemaFault[] {
  return devices.flatMap(({ edits = [] }, device) =>
    edits.flatMap((edit, index) => {
      if (existsSync(locate(file, edit))) return [];
      const message = `there is no file ${printable(locate(file, edit))}; paths are relative to the plan`;
      return [{ path: ['devices', String(device), 'edits', String(index)], message }];
    }),
  );
}

/** Reads each file once, and reports the mistakes of all of them. */
function readEdits(files: Iterable<string>, { warn }: ReadPlanOptions): Map<string, string> {
  const texts = new Map<string, string>();
  const faults: Diagnostic[] = [];
  for (const file of new Set(files)) {
    try {
      texts.set(file, editOf(() => readDataElements(file, { warn }), file).xml);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(...error.diagnostics);
    }
  }
  if (faults.length > 0) throw new InputError(faults);
  return texts;
}

/** Reads a plan file, in YAML or JSON, with the edit files that it names. */
export async function readPlan(file: string, options: ReadPlanOptions = {}): Promise<Plan> {
  const check = (plan: Plan): SchemaFault[] => [...planFaults(plan), ...missingEdits(file, plan)];
  const plan = await readDocument<Plan>(file, SCHEMA, { ...options, check });
  const optional = (path: string | undefined): string | undefined => path && locate(file, path);
  const editFiles = plan.devices.flatMap(({ edits = [] }) =>
    edits.map((edit) => locate(file, edit)),
  );
  const texts = readEdits(editFiles, options);
  return {
    ...plan,
    knownHosts: optional(plan.knownHosts),
    devices: plan.devices.map((device) => ({
      ...device,
      passwordFile: optional(device.passwordFile),
      identity: optional(device.identity),
      edits: device.edits?.map((edit) => texts.get(locate(file, edit)) ?? ''),
    })),
  };
}
