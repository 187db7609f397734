// What a resource sees of a request, and what it answers. It sees no socket.
import type { IncomingHttpHeaders } from 'node:http';
import type { Device, DeviceSession } from '../../device/index.js';
import type { Body } from './http/body.js';
import type { EntityTags } from './http/conditions.js';
import type { Encoding } from './http/media-types.js';
import type { Parameters } from './http/parameters.js';
import type { Answer } from './http/send.js';

export const ROOT = '/restconf';
export const RESTCONF = {
  name: 'ietf-restconf',
  namespace: 'urn:ietf:params:xml:ns:yang:ietf-restconf',
};

/** What stays the same for all requests to one device. */
export interface Site {
  readonly device: Device;
  readonly tags: EntityTags;
  /** Whether a write to `/data` is saved to `startup` too (RFC 8040 1.4). */
  readonly savesStartup: boolean;
}

export interface Call extends Site {
  readonly session: DeviceSession;
  readonly headers: IncomingHttpHeaders;
  readonly parameters: Parameters;
  /** As the client reaches this server, such as `https://localhost:8443`. */
  readonly origin: string;
  /** The encoding that the client accepts. Throws if it accepts neither. */
  readonly encoding: () => Encoding;
  /** Undefined if there is none. It may be asked for once. */
  readonly body: () => Promise<Body | undefined>;
}

export type { Answer };

/** By method. HEAD and OPTIONS follow from these. */
export type Resource = Partial<
  Record<'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE', (call: Call) => Answer | Promise<Answer>>
>;
