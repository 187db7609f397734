// Any JavaScript string as bytes and back. UTF-8 alone would turn a lone surrogate into U+FFFD.
const LONE_SURROGATE = /\p{Surrogate}/u;

/** No UTF-8 text starts with this byte, or with a higher one. */
const UTF16_MARK = 0xfd;

export function textToBytes(text: string): Buffer {
  if (!LONE_SURROGATE.test(text)) return Buffer.from(text);
  return Buffer.concat([Buffer.of(UTF16_MARK), Buffer.from(text, 'utf16le')]);
}

export function bytesToText(bytes: Buffer, start = 0, end = bytes.length): string {
  return start < end && bytes[start] === UTF16_MARK
    ? bytes.toString('utf16le', start + 1, end)
    : bytes.toString('utf8', start, end);
}
