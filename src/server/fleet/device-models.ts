import { InputError } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import { loadModels, type LoadSettings } from '../load-models.js';
import type { Reporter } from '../models/fault-report.js';
import { DataFiles } from './data-files.js';
import type { OwnModels } from './device-plans.js';

/** A device's lists come after the common ones. Its other settings replace theirs. */
function combined(common: LoadSettings, own: OwnModels): LoadSettings {
  const both = (key: 'yang' | 'mib' | 'path' | 'exclude') => [
    ...(common[key] ?? []),
    ...(own[key] ?? []),
  ];
  return {
    yang: both('yang'),
    mib: both('mib'),
    path: both('path'),
    exclude: both('exclude'),
    like: own.like ?? common.like,
    lenient: own.lenient ?? common.lenient,
    mpls: own.mpls ?? common.mpls,
    features: { ...common.features, ...own.features },
    limits: common.limits,
    cacheFolder: common.cacheFolder,
  };
}

/** Compiles each set of models in a fleet once, however many devices have it. */
export class DeviceModels {
  readonly #loaded = new Map<string, { schema: Schema; files: DataFiles }>();

  /** `common` stands for the model settings of the whole server. */
  constructor(
    private readonly settings: LoadSettings,
    private readonly common: Schema | undefined,
    private readonly reporter: Reporter,
  ) {}

  async of(
    device: string,
    own: OwnModels | undefined,
  ): Promise<{ schema: Schema; files: DataFiles }> {
    const settings = combined(this.settings, own ?? {});
    const given = own ? undefined : this.common;
    const key = given ? '' : JSON.stringify(settings);
    const known = this.#loaded.get(key);
    if (known) return known;
    const { warn, ...listing } = this.reporter;
    try {
      const schema = given ?? (await loadModels(settings, warn, listing));
      const loaded = { schema, files: new DataFiles(schema, warn) };
      this.#loaded.set(key, loaded);
      return loaded;
    } catch (cause) {
      if (!own || !(cause instanceof InputError)) throw cause;
      const heading = { message: `the models of ${device} do not load` };
      throw new InputError([heading, ...cause.diagnostics], { cause });
    }
  }
}
