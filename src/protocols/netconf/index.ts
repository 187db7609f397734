// The NETCONF server. Other parts import it from here.
export { CAPABILITIES } from './capabilities.js';
export { DEFAULT_NETCONF_LIMITS, type NetconfLimits } from './limits.js';
export {
  isPersonalityFile,
  type Personality,
  type ScriptedReply,
} from './personality/personality.js';
export { checkReply, Script, type CheckedReply } from './personality/script.js';
export { PROTOCOL_FEATURES } from './protocol-features.js';
export { RequestLog, type ReceivedRequest } from './request-log.js';
export { NetconfServer, type Character, type NetconfStatistics } from './server.js';
export { UrlFolder } from './url-folder.js';
