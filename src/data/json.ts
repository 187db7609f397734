export { branchFromJson, branchFromOwnJson } from './json/branch-from-json.js';
export { branchToJson } from './json/branch-to-json.js';
export type { JsonData } from './json/json-data.js';
