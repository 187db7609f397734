// Settings in, running devices out. Other parts import it from here.
export { Users } from './access/users.js';
export { checkConfiguration } from './check-configuration.js';
export { Closers } from './closers.js';
export { createLog, loadWinston } from './create-log.js';
export {
  ADMINISTRATOR,
  DEFAULT_DATA_FOLDER,
  PASSWORD_FILE,
  PUBLIC_HOST_KEY_FILE,
  TLS_CERTIFICATE_FILE,
} from './data-folder.js';
export { DeviceModels } from './fleet/device-models.js';
export { deviceList, devicePlans } from './fleet/device-plans.js';
export { launch, type LaunchOptions } from './launch.js';
export { loadModels } from './load-models.js';
export { readSettings } from './read-settings.js';
export { rehearse } from './rehearsal.js';
export type { Server } from './server.js';
export {
  DEFAULT_HOST,
  DEFAULT_PORT,
  HIGHEST_PORT,
  LOG_FORMATS,
  LOG_LEVELS,
  MOST_DEVICES,
  type DeviceSettings,
  type LogSettings,
  type Settings,
  type UserSettings,
} from './settings.js';
export { twinData } from './twin/twin-data.js';
