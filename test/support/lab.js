import { repoPath } from './needs.js';

/** Server options for a device with the small `lab` module, and no MIBs. */
export const LAB = { mpls: false, yang: [repoPath('test', 'fixtures', 'lab', 'lab.yang')] };

export const lab = (content = '') => `<lab xmlns="urn:lab">${content}</lab>`;

export const host = (name, content = '', attributes = '') =>
  `<host ${attributes}><name>${name}</name>${content}</host>`;
