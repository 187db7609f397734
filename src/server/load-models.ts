import { basename } from 'node:path';
import { PROTOCOL_FEATURES } from '../protocols/netconf/protocol-features.js';
import { InputError, type Diagnostic } from '../base/text/input-error.js';
import { packageFile } from '../base/package-file.js';
import { loadSchema, readModuleSources, type ModuleSource } from '../models/yang/load-schema.js';
import type { Schema } from '../models/yang/schema.js';
import type { ModelSettings } from './settings.js';

type Warn = (diagnostic: Diagnostic) => void;

function shipped(folder: string): ModuleSource[] {
  return readModuleSources(packageFile(`yang/${folder}`));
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

function featureChoice(chosen: NonNullable<ModelSettings['features']>) {
  const fixed = Object.keys(chosen).find((module) => PROTOCOL_FEATURES.has(module));
  if (fixed === undefined) return new Map([...Object.entries(chosen), ...PROTOCOL_FEATURES]);
  throw new InputError(`the features of ${fixed} cannot be chosen; use hideCapabilities instead`);
}

/** Compiles the shipped modules and the user's, which replace shipped ones of the same name. */
export async function loadModels(
  settings: ModelSettings = {},
  warn: Warn = () => undefined,
): Promise<Schema> {
  const { yang = [], path = [], mpls = true, features = {}, limits } = settings;
  const mibs = await translated(settings, warn);
  const served = [...shipped('protocol'), ...shipped('lockstep'), ...(mpls ? shipped('mibs') : [])];
  const imported = shipped('mibs/imports');
  return loadSchema({
    sources: [
      ...served,
      ...mibs.modules,
      ...yang.flatMap((fileOrFolder) =>
        readModuleSources(fileOrFolder, { warn, limits: limits?.yang, subfolders: true }),
      ),
    ],
    importOnly: [...imported, ...mibs.imports],
    shipped: {
      files: filesOf([...served, ...imported], mibs.imports),
      fixedFeatures: new Set(PROTOCOL_FEATURES.keys()),
      selection: mpls ? 'mpls' : '',
    },
    searchPaths: [...path],
    features: featureChoice(features),
    warn,
    limits: limits?.yang,
  });
}
