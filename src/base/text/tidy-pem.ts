const BLOCK = /(-----BEGIN ([A-Z\d ]+)-----)([^]*?)(-----END \2-----)/g;
const LINE_BREAK = /\s+|(?:\\r)?\\n/g;

/**
 * PEM text as OpenSSL reads it. A key or certificate that has been through YAML, JSON or a CI
 * secret is often indented, on one line, or has `\n` for its line ends.
 */
export function tidyPem(text: string): string {
  // A JavaScript program may give a Buffer or a list, which the libraries take as it is.
  if (typeof text !== 'string') return text;
  const blocks = Array.from(text.matchAll(BLOCK), ([block, begin, , body = '', end]) => {
    // An older encrypted key has headers, whose lines must stay as they are.
    if (body.includes(':')) return block.replace(/^[ \t]+/gm, '');
    const lines = body.replace(LINE_BREAK, '').match(/.{1,64}/g) ?? [];
    return [begin, ...lines, end].join('\n');
  });
  return blocks.length > 0 ? `${blocks.join('\n')}\n` : text;
}
