import { basename } from 'node:path';
import { PROTOCOL_FEATURES } from '../protocols/netconf/index.js';
import { InputError, memo, packageFile, quoted, type Diagnostic } from '../base/index.js';
import {
  loadOrReuseSchema,
  ModelError,
  moduleNameOfFile,
  readModuleSources,
  type ModuleSource,
  type Schema,
} from '../models/yang/index.js';
import { Exclusions } from './models/exclusions.js';
import { FaultReport, type Reporter } from './models/fault-report.js';
import { standingDemands } from './models/standing-demands.js';
import { subscriptionModules } from './models/subscription-modules.js';
import { readUserModules, type UserModules } from './models/user-modules.js';
import type { ModelSettings } from './settings.js';

type Warn = (diagnostic: Diagnostic) => void;

export interface LoadSettings extends ModelSettings {
  /** Set by the command line only, since the library writes nowhere unasked. */
  readonly cacheFolder?: string;
}

const TRY_LENIENT = 'to go on past these faults, add --lenient; to leave a module out, --exclude';

const shippedSources = new Map<string, readonly ModuleSource[]>();

function shipped(folder: string): readonly ModuleSource[] {
  return memo(shippedSources, folder, () => readModuleSources(packageFile(`yang/${folder}`)));
}

function namesOf(sources: readonly ModuleSource[]): Set<string> {
  return new Set(sources.map(({ file }) => moduleNameOfFile(file)));
}

async function translated({ mib = [], path = [], limits }: ModelSettings, warn: Warn) {
  if (mib.length === 0) return { modules: [], imports: [] };
  const { translateMibs } = await import('../models/mib/translate-mibs.js');
  return translateMibs({ files: [...mib], searchPaths: [...path], warn, limits: limits?.mib });
}

/** The shipped files, and the copies of them that a translation brings for its imports. */
function filesOf(own: readonly ModuleSource[], imports: readonly ModuleSource[]): Set<string> {
  const names = new Set(own.map(({ file }) => basename(file)));
  return new Set(
    [...own, ...imports.filter(({ file }) => names.has(file))].map(({ file }) => file),
  );
}

/** The settings win over the platform. The modules that the server implements have their own. */
function featureChoice({ features = {} }: ModelSettings, user: UserModules, own: Set<string>) {
  const fixed = Object.keys(features).find((module) => PROTOCOL_FEATURES.has(module));
  if (fixed !== undefined) {
    throw new InputError(`the features of ${fixed} cannot be chosen; use hideCapabilities instead`);
  }
  const ofPlatform = [...user.features].filter(([module]) => !own.has(module));
  return new Map([...ofPlatform, ...Object.entries(features), ...PROTOCOL_FEATURES]);
}

/** Compiles the shipped modules and the user's, which replace shipped ones of the same name. */
export async function loadModels(
  settings: LoadSettings = {},
  warn: Warn = () => undefined,
  listing: Omit<Reporter, 'warn'> = {},
): Promise<Schema> {
  const { yang = [], like, mpls = like === undefined, exclude = [], limits } = settings;
  const isLenient = like !== undefined || settings.lenient === true;
  const report = isLenient ? new FaultReport({ warn, ...listing }) : undefined;
  const warnOfModule: Warn = report
    ? (warning) => report.add({ ...warning, loss: 'nothing' })
    : warn;

  const protocol = [...shipped('protocol'), ...shipped('lockstep')];
  const served = [...protocol, ...(mpls ? shipped('mibs') : [])];
  const imported = shipped('mibs/imports');
  const own = namesOf(served);
  const exclusions = new Exclusions(exclude, namesOf(protocol));
  const mibs = await translated(settings, warn);
  const user = await readUserModules(settings, {
    isExcluded: exclusions.has,
    isShipped: (module) => own.has(module),
    warn: warnOfModule,
    note: (message) => warn({ message }),
    onFault: report?.add,
  });
  // A stand-in for a router has subscriptions only if the router has.
  const push = subscriptionModules(
    user.sources,
    (name) => like !== undefined || exclusions.has(name),
  );
  served.push(...push.sources);
  const schema = suggestingLenient(yang.length > 0, () =>
    loadOrReuseSchema({
      sources: [...served, ...mibs.modules, ...user.sources],
      importOnly: [...imported, ...mibs.imports],
      shipped: {
        files: filesOf([...served, ...imported], mibs.imports),
        fixedFeatures: new Set([...PROTOCOL_FEATURES.keys(), ...push.features.keys()]),
        selection: mpls ? 'mpls' : '',
      },
      kept: isLenient ? new Set(served.map(({ file }) => file)) : undefined,
      isExcluded: exclude.length > 0 ? exclusions.has : undefined,
      searchPaths: user.searchPaths,
      features: new Map([...featureChoice(settings, user, own), ...push.features]),
      capabilities: user.capabilities,
      warn: warnOfModule,
      onFault: report?.add,
      limits: limits?.yang,
      cacheFolder: settings.cacheFolder,
    }),
  );
  report?.print();
  for (const glob of exclusions.unused) {
    warn({ message: `no module that can be left out is named ${quoted(glob)}` });
  }
  if (!isLenient && yang.length > 0) for (const demand of standingDemands(schema)) warn(demand);
  return schema;
}

function suggestingLenient(isOfUse: boolean, load: () => Schema): Schema {
  try {
    return load();
  } catch (cause) {
    if (!isOfUse || !(cause instanceof ModelError)) throw cause;
    throw new InputError([...cause.diagnostics, { message: TRY_LENIENT }], { cause });
  }
}
