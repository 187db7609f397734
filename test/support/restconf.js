// A RESTCONF client for tests, which trusts only the server's own certificate.
import { once } from 'node:events';
import { request } from 'node:https';
import { createInterface } from 'node:readline';
import { text as textOf } from 'node:stream/consumers';
import { PASSWORD, USER } from './server.js';

export const JSON_DATA = 'application/yang-data+json';
export const XML_DATA = 'application/yang-data+xml';

/** `server` has `restconfPort` and `tlsCertificate`. `login` has `auth`, or a client's `cert` and `key`. */
export function restconf(server, login = { auth: `${USER}:${PASSWORD}` }) {
  /** A path without a leading slash is under `/restconf`. A body that is a string is XML if it starts so. */
  async function open(method, path, body, headers = {}) {
    const type = typeof body === 'string' && body.startsWith('<') ? XML_DATA : JSON_DATA;
    const sent = request({
      ...{ host: '127.0.0.1', port: server.restconfPort, ca: server.tlsCertificate, ...login },
      ...{ method, path: path.startsWith('/') ? path : `/restconf/${path}` },
      headers: { ...(body !== undefined && { 'content-type': type }), ...headers },
    });
    sent.end(typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify(body) : body);
    return (await once(sent, 'response'))[0];
  }

  async function send(...args) {
    const response = await open(...args);
    const [{ statusCode: status, headers }, text] = [response, await textOf(response)];
    const json = headers['content-type'] === JSON_DATA && text ? JSON.parse(text) : undefined;
    const patch = json?.['ietf-yang-patch:yang-patch-status'];
    const errors =
      json?.['ietf-restconf:errors'] ?? (patch?.['edit-status']?.edit[0] ?? patch)?.errors;
    return { status, headers, text, json, error: errors?.error[0] };
  }

  return {
    open,
    send,
    get: (path, headers) => send('GET', path, undefined, headers),
    post: (path, body, headers) => send('POST', path, body, headers),
    put: (path, body, headers) => send('PUT', path, body, headers),
    patch: (path, body, headers) => send('PATCH', path, body, headers),
    delete: (path, headers) => send('DELETE', path, undefined, headers),
    /** The edits get the ids 1, 2 and so on. */
    yangPatch(path, edits, headers) {
      const edit = edits.map((each, index) => ({ 'edit-id': String(index + 1), ...each }));
      const body = { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit } };
      return send('PATCH', path, body, {
        'content-type': 'application/yang-patch+json',
        ...headers,
      });
    },
    /** Resolves to a function that gives the data of the next event, or undefined at the end. */
    async events(path, t) {
      const response = await open('GET', path, undefined, { accept: 'text/event-stream' });
      t.after(() => response.destroy());
      const reader = createInterface(response).on('error', () => reader.close());
      const lines = reader[Symbol.asyncIterator]();
      return async () => {
        const data = [];
        for (let line; (line = (await lines.next()).value);) data.push(line.slice('data: '.length));
        return data.length > 0 ? data.join('\n') : undefined;
      };
    },
  };
}
