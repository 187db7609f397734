// JavaScript values in the shapes of RFC 7951, for plug-ins and the server's own state. They are read
// leniently. JSON text is read by json-source.ts and written by write-json.ts.
export { branchFromJson, branchFromOwnJson } from './lenient/branch-from-json.js';
export { branchToJson } from './lenient/branch-to-json.js';
export type { JsonData } from './lenient/json-data.js';
