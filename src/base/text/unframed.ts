// What is left of NETCONF's framing (RFC 6242 4) in a message that was saved from `ssh -s netconf`.

const END_OF_MESSAGE = /\]\]>\]\]>\s*$/;
const FIRST_CHUNK = /^\s*#\d+\n/;
const LONGEST_HEADER = 13;

/** Undefined unless the sizes of the chunks add up, since a value may look like a header. */
function joinedChunks(text: string): string | undefined {
  const bytes = Buffer.from(`\n${text.trim()}`);
  const chunks: Buffer[] = [];
  let at = 0;
  for (;;) {
    const ahead = bytes.toString('latin1', at, at + LONGEST_HEADER);
    if (ahead === '\n##') return Buffer.concat(chunks).toString();
    const [header, size] = /^\n#(\d+)\n/.exec(ahead) ?? [];
    if (header === undefined) return undefined;
    at += header.length + Number(size);
    chunks.push(bytes.subarray(at - Number(size), at));
  }
}

export function unframed(text: string): string {
  const [header] = FIRST_CHUNK.exec(text) ?? [];
  const joined = header && joinedChunks(text);
  // The first header's lines stay, so that mistakes are still found on their lines.
  if (header && joined) return header.replace(/[^\n]/g, '') + joined;
  return text.replace(END_OF_MESSAGE, '');
}
