export { branchFromJson, branchFromOwnJson } from './branch-from-json.js';
export { branchToJson } from './branch-to-json.js';
export type { JsonData } from './json-data.js';
