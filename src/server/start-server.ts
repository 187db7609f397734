import { InputError, SILENT_LOG, type Log } from '../base/index.js';
import type { Schema } from '../models/yang/index.js';
import { launch } from './launch.js';
import { loadModels as compile } from './load-models.js';
import { checkSettings } from './read-settings.js';
import type { Server } from './server.js';
import type { ModelSettings, Settings } from './settings.js';

/** Compiled models. Only Lockstep looks inside. */
export interface Models {
  /** Changes whenever the models do. */
  readonly fingerprint: string;
}

/** Compiles models once, for several servers to share. */
export async function loadModels(settings: ModelSettings = {}): Promise<Models> {
  await checkSettings(settings);
  return compile(settings);
}

/** The keys of a settings file, and three more. Paths are relative to the working directory. */
export interface ServerOptions extends Settings {
  /** The administrator's. One is generated when it is absent. */
  readonly password?: string;
  /** From `loadModels`, for servers that share their models. It replaces the model settings. */
  readonly schema?: Models;
  /** Takes the events that `log` would send to standard error. With neither, there is no log. */
  readonly logger?: Log;
}

/**
 * Starts one or more devices. Unless the options say otherwise there is one, in memory, on a free
 * port of 127.0.0.1, with a password and host key of its own. `LOCKSTEP_*` variables are not read.
 *
 * @example
 * await using server = await startServer();
 * const client = await server.connect();
 * await client.transaction(() => client.editConfig(xml));
 */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const { password, schema, logger, ...settings } = options;
  await checkSettings(settings);
  if (password === '') throw new InputError('the password is empty; give one, or leave it out');
  const ownLog = settings.log && (await import('./create-log.js')).createLog(settings.log);
  return launch(
    { ...settings, password, schema: schema as Schema | undefined },
    logger ?? ownLog ?? SILENT_LOG,
  );
}
