// Configurations as files, for the `<url>` parameters (RFC 6241 8.8).
import {
  childNamed,
  decodeText,
  InputError,
  parseMessage,
  quoted,
  XmlError,
  type XmlElement,
} from '../../../base/index.js';
import { writeDataBytes } from '../../../codec/index.js';
import type { Branch } from '../../../data/index.js';
import { invalidParameter } from '../../../device/index.js';
import { BASE } from '../namespaces.js';
import type { UrlFolder } from '../url-folder.js';
import { around } from '../wire/reply.js';
import type { Call } from './operation.js';

/** A file is held as bytes, as text and as bytes again while it is decoded. */
const COPIES_WHILE_READ = 4;

export function urlFolderOf({ session, device }: Call): UrlFolder {
  device.capabilities.require('url');
  const { urlFolder } = session.server;
  if (!urlFolder) throw new Error('the device offers :url, but has no folder for it');
  return urlFolder;
}

/** The `<config>` in a file. A saved `<data>` or `<rpc-reply>` will do as well. */
export async function readConfigAt(url: string, call: Call): Promise<XmlElement> {
  const { device, session } = call;
  const bytes = await urlFolderOf(call).read(url, (size) =>
    device.heap.require('large', COPIES_WHILE_READ * size),
  );
  try {
    // The text is UTF-8 from here on, whatever its declaration says.
    const text = decodeText(bytes).replace(/^<\?xml\s[^>]*\?>/, '');
    const root = await device.heap.run(parseMessage(Buffer.from(text), session.server.xmlLimits));
    const config = root.name === 'rpc-reply' ? childNamed(root, 'data') : root;
    if (config?.name === 'config' || config?.name === 'data') return config;
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof InputError)) throw error;
    throw invalidParameter(`${quoted(url)} cannot be read as XML: ${error.message}`);
  }
  throw invalidParameter(`${quoted(url)} must hold one <config> element, with the data in it`);
}

export function writeConfigAt(url: string, root: Branch, call: Call): Promise<void> {
  const data = writeDataBytes(root, call.device.schema);
  return urlFolderOf(call).write(url, around(`<config xmlns="${BASE}">`, data, '</config>\n'));
}
