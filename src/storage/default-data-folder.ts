export const DEFAULT_DATA_FOLDER = '.lockstep';
