import type { IncomingMessage, ServerResponse } from 'node:http';
import { formatAddress, type XmlLimits } from '../../base/index.js';
import { type DeviceSession, NoAnswer } from '../../device/index.js';
import type { SharedLimits } from '../transport/index.js';
import { errorAnswer } from './error-answer.js';
import { type Body, parseBody } from './http/body.js';
import {
  acceptedEncoding,
  dataType,
  type Encoding,
  parseContentType,
  PATCH_TYPES,
} from './http/media-types.js';
import { Parameters } from './http/parameters.js';
import { hasBody, isLeftUnread, Receiver } from './http/receive.js';
import { RestconfError } from './http/restconf-error.js';
import { send } from './http/send.js';
import type { Login } from './login.js';
import type { Answer, Call, Resource, Site } from './resource.js';
import { hostMeta } from './resources/discovery.js';
import { resourceAt } from './routes.js';

export interface ExchangeLimits {
  readonly transport: SharedLimits;
  readonly xml: Partial<XmlLimits> | undefined;
}

const LARGEST_SMALL_BODY = 64 * 1024;
/** A huge value is copied several times on its way to the store, each time without a pause. */
const BYTES_PER_BODY_BYTE = 3;
const HOST_AND_PORT = /^([\w.-]{1,255}|\[[\da-f:.]{2,45}\])(:\d{1,5})?$/i;

function methodsOf(resource: Resource): Record<string, string> {
  const methods = [...Object.keys(resource), ...(resource.GET ? ['HEAD'] : []), 'OPTIONS'];
  return {
    Allow: methods.sort().join(', '),
    ...(resource.PATCH && { 'Accept-Patch': PATCH_TYPES }),
  };
}

/** One request and its response. It has a session of its own on the device. */
export class Exchange {
  private readonly receiver: Receiver;
  private session: DeviceSession | undefined;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly site: Site,
    private readonly limits: ExchangeLimits,
  ) {
    this.receiver = new Receiver(request, limits.transport);
  }

  /** Never rejects. */
  async serve(login: Login): Promise<void> {
    const { response } = this;
    response.once('close', () => void this.session?.close({ reason: 'dropped' }));
    try {
      await this.send(await this.answer(login).finally(() => this.receiver.release()));
    } catch (error) {
      const answer = errorAnswer(error, this.request.headers, this.site.device);
      if (!answer || response.headersSent) response.destroy();
      else await this.send(answer);
    } finally {
      await this.session?.close();
    }
  }

  private send(answer: Answer): Promise<void> {
    const { request, response } = this;
    if (isLeftUnread(request)) response.setHeader('Connection', 'close');
    return send(response, answer, this.limits.transport.values.stallSeconds * 1000);
  }

  private async answer(login: Login): Promise<Answer> {
    const { site, request } = this;
    const { url = '', method = '', headers } = request;
    const [path = '', ...query] = url.replace(/^https:\/\/[^/]*/i, '').split('?');
    const discovery = method === 'GET' || method === 'HEAD' ? hostMeta(path) : undefined;
    if (discovery) return discovery;
    const user = await login.userOf(request);
    // A browser adds a login that it remembers to what any page asks it to send.
    if (method !== 'GET' && headers['sec-fetch-site']?.endsWith('-site')) {
      throw new RestconfError(403, 'access-denied', 'a page of another site may not send this');
    }
    const resource = resourceAt(path, site.device);
    if (method === 'OPTIONS') return { status: 200, headers: methodsOf(resource) };
    const handler = resource[(method === 'HEAD' ? 'GET' : method) as keyof Resource];
    if (!handler) {
      const allowed = methodsOf(resource);
      const message = `this resource does not take ${method}, only ${allowed.Allow ?? ''}`;
      throw new RestconfError(405, 'operation-not-supported', message, allowed);
    }
    if (request.socket.destroyed) throw new NoAnswer('the client has gone');
    const client = { user, address: login.admission.address };
    this.session = site.device.open(client, { disconnect: () => request.socket.destroy() });
    const call: Call = {
      ...{ ...site, headers, session: this.session, origin: this.origin },
      parameters: new Parameters(query.join('?')),
      encoding: () => this.encoding(),
      body: () => this.body(),
    };
    return handler(call);
  }

  private get origin(): string {
    const { headers, socket } = this.request;
    if (HOST_AND_PORT.test(headers.host ?? '')) return `https://${headers.host ?? ''}`;
    return `https://${formatAddress({ host: socket.localAddress ?? '', port: socket.localPort ?? 0 })}`;
  }

  private encoding(): Encoding {
    const { accept, 'content-type': contentType } = this.request.headers;
    const encoding = acceptedEncoding(accept, contentType);
    if (encoding) return encoding;
    throw new RestconfError(
      406,
      'invalid-value',
      `accept ${dataType('json')} or ${dataType('xml')}`,
    );
  }

  private async body(): Promise<Body | undefined> {
    const { request, response, site, limits } = this;
    if (!hasBody(request)) return undefined;
    const { headers, method } = request;
    const type = parseContentType(headers['content-type']);
    const isCompressed = (headers['content-encoding'] ?? 'identity') !== 'identity';
    if (!type || isCompressed || (type.isYangPatch && method !== 'PATCH')) {
      const types = method === 'PATCH' ? PATCH_TYPES : `${dataType('json')}, ${dataType('xml')}`;
      throw new RestconfError(
        415,
        'invalid-value',
        `send the body uncompressed, with a Content-Type among ${types}`,
      );
    }
    const bytes = await this.receiver.read(() => headers.expect && response.writeContinue());
    if (bytes.length > LARGEST_SMALL_BODY)
      site.device.heap.require('large', BYTES_PER_BODY_BYTE * bytes.length);
    return bytes.length === 0
      ? undefined
      : site.device.heap.run(parseBody(bytes, type, limits.xml));
  }
}
