export type Encoding = 'json' | 'xml';

export const dataType = (encoding: Encoding): string => `application/yang-data+${encoding}`;
export const patchType = (encoding: Encoding): string => `application/yang-patch+${encoding}`;

export const PATCH_TYPES = [
  dataType('json'),
  dataType('xml'),
  patchType('json'),
  patchType('xml'),
].join(', ');

export interface ContentType {
  readonly encoding: Encoding;
  readonly isYangPatch: boolean;
}

/** Plain `application/json` and `application/xml` are taken for data, as tools send them. */
export function parseContentType(header = ''): ContentType | undefined {
  const [, kind, encoding] =
    /^application\/(?:yang-(data|patch)\+)?(json|xml)\s*(?:;|$)/.exec(
      header.trim().toLowerCase(),
    ) ?? [];
  return encoding ? { encoding: encoding as Encoding, isYangPatch: kind === 'patch' } : undefined;
}

/** How much the client wants any of `types`. The most specific range decides (RFC 9110 12.5.1). */
export function qualityOf(accept: string | undefined, ...types: string[]): number {
  if (!accept?.trim()) return 1;
  const ranges = new Map(
    accept
      .toLowerCase()
      .split(',')
      .map((range) => {
        const [type = ''] = range.split(';');
        return [type.trim(), Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1)];
      }),
  );
  const candidates = [...types, `${types[0]?.split('/')[0] ?? ''}/*`, '*/*'];
  return candidates.map((type) => ranges.get(type)).find((quality) => quality !== undefined) ?? 0;
}

/** The request's own encoding if both will do, and else JSON (RFC 8040 5.2). */
export function acceptedEncoding(accept?: string, contentType?: string): Encoding | undefined {
  const quality = (encoding: Encoding) =>
    qualityOf(accept, dataType(encoding), `application/${encoding}`, patchType(encoding));
  const [json, xml] = [quality('json'), quality('xml')];
  if (json === xml)
    return json > 0 ? (parseContentType(contentType)?.encoding ?? 'json') : undefined;
  return xml > json ? 'xml' : 'json';
}
