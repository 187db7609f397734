import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { errorCode, InputError, messageOf } from '../../base/index.js';
import { createPrivateFile, makePrivateFolder } from '../../storage/index.js';
import type { CoordinatorOptions } from '../coordinator/coordinator-options.js';
import { Actions } from './actions.js';
import type { Overview } from './api.js';
import { ChangeFeed } from './change-feed.js';
import { deviceRoutes } from './device-routes.js';
import { HttpError } from './http/guard.js';
import { listen, type Call, type Routes } from './http/listen.js';
import { networkRoutes } from './network-routes.js';
import type { DeviceTarget } from './watched-device.js';
import { WatchedNetwork, type PlanSource } from './watched-network.js';

const USUAL_PORT = 8280;
const TOKEN_FILE = 'console-token';
const SHORTEST_TOKEN = 16;

export interface ConsoleOptions {
  readonly shows: PlanSource | DeviceTarget;
  /** Holds the token and the cached schemas. */
  readonly data: string;
  /** Where the runs are logged. */
  readonly place: CoordinatorOptions;
  /** Without one: the usual port if it is free, and else any. */
  readonly port?: number;
  readonly readOnly?: boolean;
}

/** The token is kept, so that a bookmark and an open page outlive a restart. */
async function tokenIn(data: string): Promise<string> {
  const file = join(data, TOKEN_FILE);
  await makePrivateFolder(data);
  await createPrivateFile(file, `${randomBytes(24).toString('base64url')}\n`);
  const token = (await readFile(file, 'utf8')).trim();
  if (token.length >= SHORTEST_TOKEN && /^[\w-]+$/.test(token)) return token;
  throw new InputError({ file, message: 'is not a token; delete it to get a new one' });
}

function listenOn(port: number | undefined, token: string, routes: Routes) {
  return listen(port ?? USUAL_PORT, token, routes).catch((cause: unknown) => {
    if (port === undefined && errorCode(cause) === 'EADDRINUSE') return listen(0, token, routes);
    throw new InputError(`the console cannot start: ${messageOf(cause)}; try another --port`, {
      cause,
    });
  });
}

function refuse(): never {
  throw new HttpError(403, 'this console is read-only');
}

/** Serves the console on loopback. Its `url` holds the token. */
export async function startConsole({ shows, data, place, port, readOnly = false }: ConsoleOptions) {
  const feed = new ChangeFeed();
  const network = new WatchedNetwork(feed, data);
  const source = 'read' in shows ? shows : undefined;
  const actions = new Actions(source, place, () => feed.tell('transactions'));
  const overview = (): Overview => ({
    plan: source && basename(source.file),
    planError: network.planError,
    readOnly,
    devices: network.devices.map(({ status }) => status),
  });
  const routes = new Map<string, (call: Call) => unknown>([
    ['GET /api/overview', overview],
    ['GET /api/changes', ({ stream }) => feed.add(stream('text/event-stream'))],
    ['POST /api/preview', readOnly ? refuse : (call) => actions.preview(call)],
    ['POST /api/act', readOnly ? refuse : (call) => actions.carryOut(call)],
    ...deviceRoutes((name) => network.named(name)),
    ...networkRoutes(network, place),
  ]);
  try {
    if ('read' in shows) await network.followPlan(shows);
    else network.showDevice(shows);
    const token = await tokenIn(data);
    const listener = await listenOn(port, token, routes);
    return {
      url: `http://127.0.0.1:${listener.port}/?token=${token}`,
      async close(): Promise<void> {
        await actions.stop();
        await Promise.all([listener.close(), network.stop()]);
      },
    };
  } catch (error) {
    await network.stop();
    throw error;
  }
}
