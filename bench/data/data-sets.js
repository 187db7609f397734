import { lsps } from './lsps.js';
import { routes } from './routes.js';

export const DATA_SETS = new Map([lsps, routes].map((data) => [data.name, data]));
