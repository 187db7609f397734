import { buildXml, escapeAttribute, type XmlElement, type XmlNode } from '../../../base/index.js';
import { BASE } from '../namespaces.js';

/** Stands for what is put into an envelope after xmlbuilder2 has written it. */
const GAP = '?';

const build = (content: Omit<XmlNode, 'name'>): string =>
  buildXml({ name: 'rpc-reply', namespace: BASE, ...content });

/** Most requests have a message-id and no other attribute, so their envelope is written once. */
let usual: string | undefined;

const usualEnvelope = (): string =>
  (usual ??= build({ attributes: [{ name: 'message-id', value: GAP }], text: GAP }));

/** Told of a prefix for the base namespace, xmlbuilder2 would use it, and scripts look for `<ok/>`. */
function withDeclarations(xml: string, request: XmlElement | undefined): string {
  if (!request) return xml;
  let declarations = '';
  for (const [prefix, namespace] of request.scope.bindings()) {
    if (prefix === '' || prefix === 'xml') continue;
    if (request.attributes.some((attribute) => attribute.prefix === prefix)) continue;
    declarations += ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
  }
  const nameEnd = xml.indexOf(' ');
  return xml.slice(0, nameEnd) + declarations + xml.slice(nameEnd);
}

/** Every attribute of the request comes back, prefix declarations included (RFC 6241 4.2). */
export function envelope(request: XmlElement | undefined, children: readonly XmlNode[]): string {
  return withDeclarations(build({ attributes: request?.attributes, children }), request);
}

/** The start and end tags of the {@link envelope}, for content that is XML already. */
export function envelopeTags(request: XmlElement): [start: string, end: string] {
  const { attributes } = request;
  const [id] = attributes;
  const isUsual = attributes.length === 1 && id?.name === 'message-id' && id.prefix === '';
  const xml = isUsual
    ? usualEnvelope().replace(GAP, () => escapeAttribute(id.value))
    : build({ attributes, text: GAP });
  const gap = xml.lastIndexOf(GAP);
  return [withDeclarations(xml.slice(0, gap), request), xml.slice(gap + GAP.length)];
}
