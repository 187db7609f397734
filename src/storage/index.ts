// The stores. Other parts import it from here.
export type { Backend, StoreLocation } from './backend.js';
export type { Claim, Decision, DecisionLog } from './decision-log.js';
export { DEFAULT_DATA_FOLDER } from './default-data-folder.js';
export { DamageError, findingFor, type Finding } from './format/damage.js';
export { checkFormatVersion, FORMAT_VERSION } from './format/format-version.js';
export { MemoryStorage } from './memory/memory-storage.js';
export { MemoryStore } from './memory/memory-store.js';
export { openBackend } from './open-backend.js';
export { openDecisionLog } from './open-decision-log.js';
export type { PostgresLimits } from './postgres/limits.js';
export {
  createPrivateFile,
  makePrivateFolder,
  OWNER_ONLY,
  removeFile,
  replacePrivateFile,
} from './private-files.js';
export { FolderSecrets } from './secrets/folder-secrets.js';
export { MemorySecrets } from './secrets/memory-secrets.js';
export type { Secrets } from './secrets/secrets.js';
export type { OwnedStore, SnapshotReader, Storage, StoredRow } from './storage.js';
export { StoreError, type Reservation, type Row, type Store, type Write } from './store.js';
