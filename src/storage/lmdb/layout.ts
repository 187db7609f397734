// The files of a data folder, and the names in their main trees. See docs/data-format.md.
import { join } from 'node:path';

export const storeFile = (folder: string): string => join(folder, 'store.mdb');
export const logFolder = (dataFolder: string): string => join(dataFolder, 'coordinator');
export const logFile = (folder: string): string => join(folder, 'log.mdb');
export const isLockFile = (name: string): boolean => /^(?:owner|seat-\d+)\.mdb$/.test(name);

export const FORMAT_KEY = 'lockstep-format';
export const DEVICE_PREFIX = 'device:';

/** The name that stands for the main tree itself, which holds the rows of a coordinator's log. */
export const MAIN_TREE = '';

export const treeOf = (device: string): string => DEVICE_PREFIX + device;
export const digestKeyOf = (tree: string): string => `digest:${tree}`;

/** The space of a device's journal. Other spaces start with a letter, and so sort after it. */
export const JOURNAL_SPACE = '#journal';
/** The main tree has this key while `tree` has rows in that space. */
export const journalKeyOf = (tree: string): string => `journal:${tree}`;
export const EVERY_JOURNAL_KEY = { start: 'journal:', end: 'journal;' };
