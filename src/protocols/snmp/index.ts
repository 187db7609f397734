// The SNMP agent, and import from SNMP. Other parts import it from here.
export type { Twin } from './import/build-twin.js';
export type { RemoteUser } from './protocol/messages.js';
export {
  AUTH_PROTOCOLS,
  PRIV_PROTOCOLS,
  type SnmpLimits,
  type SnmpSettings,
} from './snmp-settings.js';
export { readWalkFile } from './walk/read-walk-file.js';
export type { Reading, WalkLimits } from './walk/reading.js';
export type { AgentAddress } from './walk/remote-agent.js';
