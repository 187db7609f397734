import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import {
  formatDiagnostic,
  InputError,
  packageFile,
  printable,
  readDocument,
  type Diagnostic,
  type DocumentOptions,
  type SchemaFault,
} from '../../base/index.js';
import { withTlsFiles } from './credentials.js';
import { withDefaults } from './defaults.js';
import { nameOf, planFaults, type Plan, type PlanDevice, type PlanEdit } from './plan.js';
import { isTemplate, readEditFile, readTemplate } from './read-edit-file.js';

const SCHEMA = packageFile('schemas/plan.schema.json');

export type ReadPlanOptions = Pick<DocumentOptions<Plan>, 'warn' | 'limits'>;

function locate(planFile: string, path: string): string {
  const fromHome = path.replace(/^~(?=$|[/\\])/, () => homedir());
  return resolve(dirname(planFile), fromHome);
}

/** In a plan file, an edit is a path, or an object with one. */
const pathOf = (edit: PlanEdit): string => (typeof edit === 'string' ? edit : (edit.file ?? ''));

function missingEdits(file: string, { defaults = {}, devices }: Plan): SchemaFault[] {
  const missing = ({ edits = [] }: PlanDevice, owner: string[]): SchemaFault[] =>
    edits.flatMap((edit, index) => {
      const path = locate(file, pathOf(edit));
      const message = `there is no file ${printable(path)}; paths are relative to the plan`;
      return existsSync(path) ? [] : { path: [...owner, 'edits', String(index)], message };
    });
  const own = devices.flatMap((device, index) => missing(device, ['devices', String(index)]));
  return [...missing(defaults, ['defaults']), ...own];
}

/** Reads each file once, and a template once for each device. It keeps the mistakes of all. */
class EditReader {
  readonly faults = new Map<string, Diagnostic>();
  readonly #plain = new Map<string, PlanEdit>();

  constructor(
    private readonly planFile: string,
    private readonly options: ReadPlanOptions,
  ) {}

  /** Undefined for a device that has no edits, or whose templates all give nothing. */
  async editsOf(device: PlanDevice): Promise<PlanEdit[] | undefined> {
    const edits: PlanEdit[] = [];
    for (const entry of device.edits ?? []) {
      const file = locate(this.planFile, pathOf(entry));
      const edit = await this.#read(file, device);
      if (edit === undefined) continue;
      const content = typeof edit === 'string' ? edit : edit.content;
      edits.push(
        typeof entry === 'object' && entry.replace ? { content, file, replace: true } : edit,
      );
    }
    return edits.length > 0 ? edits : undefined;
  }

  async #read(file: string, device: PlanDevice): Promise<PlanEdit | undefined> {
    const { warn } = this.options;
    try {
      if (isTemplate(file)) return await readTemplate(file, device, { warn });
      if (!this.#plain.has(file)) this.#plain.set(file, readEditFile(file, { warn }));
      return this.#plain.get(file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const whose = isTemplate(file) ? ` (for ${printable(nameOf(device))})` : '';
      for (const fault of error.diagnostics) {
        const key = formatDiagnostic(fault);
        if (!this.faults.has(key))
          this.faults.set(key, { ...fault, message: fault.message + whose });
      }
      return undefined;
    }
  }
}

/** Reads a plan file, in YAML or JSON, with the edit files that it names. */
export async function readPlan(file: string, options: ReadPlanOptions = {}): Promise<Plan> {
  const check = (plan: Plan) => [...planFaults(withDefaults(plan)), ...missingEdits(file, plan)];
  const plan = withDefaults(await readDocument<Plan>(file, SCHEMA, { ...options, check }));
  const optional = (path: string | undefined): string | undefined => path && locate(file, path);
  const reader = new EditReader(file, options);
  const devices: PlanDevice[] = [];
  for (const device of plan.devices) {
    devices.push({
      ...device,
      passwordFile: optional(device.passwordFile),
      identity: optional(device.identity),
      ...(device.tls && { tls: withTlsFiles(device.tls, (path) => locate(file, path)) }),
      edits: await reader.editsOf(device),
    });
  }
  if (reader.faults.size > 0) throw new InputError([...reader.faults.values()]);
  const { knownHosts, sshConfig } = plan;
  return {
    ...plan,
    knownHosts: optional(knownHosts),
    sshConfig: typeof sshConfig === 'string' ? locate(file, sshConfig) : sshConfig,
    devices,
  };
}

function emitWarning(diagnostic: Diagnostic): void {
  process.emitWarning(printable(formatDiagnostic(diagnostic)));
}

/** The plan that a program has given, as an object or as the path of a file. */
export async function planFrom(source: Plan | string): Promise<Plan> {
  return typeof source === 'string'
    ? readPlan(source, { warn: emitWarning })
    : withDefaults(source);
}
