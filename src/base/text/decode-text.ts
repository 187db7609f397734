import { isAscii, isUtf8 } from 'node:buffer';
import { type Diagnostic, InputError } from './input-error.js';
import { quoted } from './printable.js';

export interface DecodeOptions {
  /** The name to give in messages. */
  readonly file?: string;
  /** Told when the encoding had to be guessed. */
  readonly warn?: (diagnostic: Diagnostic) => void;
}

type WideEncoding = `utf-${16 | 32}${'le' | 'be'}`;

const WESTERN = 'windows-1252';
const SAMPLE_BYTES = 1024;
const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const ASCII_OR_NOT = /[\x80-\xff]+|[^\x80-\xff]+/g;
const END_OF_DOS_FILE = '\x1a';

/** By the byte-order mark, or else by where the zero bytes of ASCII characters fall. */
function wideEncodingOf(bytes: Buffer): WideEncoding | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const mostlyZero = (offset: number, width: number): boolean => {
    const column = sample.filter((_, index) => index % width === offset);
    return column.filter((byte) => byte === 0).length * 3 > column.length;
  };
  if (mostlyZero(0, 2) !== mostlyZero(1, 2)) return mostlyZero(0, 2) ? 'utf-16be' : 'utf-16le';
  if (mostlyZero(0, 4) !== mostlyZero(3, 4)) return mostlyZero(0, 4) ? 'utf-32be' : 'utf-32le';
  return undefined;
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const narrowed = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const codePoint = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    length += narrowed.write(String.fromCodePoint(codePoint), length);
  }
  return narrowed.toString('utf8', 0, length);
}

function decodeAs(encoding: string, bytes: Buffer, file?: string): string {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'));
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Without `stream`, Node 20 reads windows-1252 as Latin-1 and loses € and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (cause) {
    const message = `is not valid ${encoding}, or is cut short; save it again as UTF-8`;
    throw new InputError({ file, message }, { cause });
  }
}

/** The legacy encoding that an XML declaration names. */
function declaredEncodingOf(bytes: Buffer, file?: string): string | undefined {
  const label = XML_DECLARATION.exec(bytes.toString('latin1', 0, SAMPLE_BYTES))?.[1];
  if (label === undefined || /^(utf|ucs)/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch (cause) {
    if (isAscii(bytes)) return undefined;
    const message = `declares the unknown encoding ${quoted(label)}; save it as UTF-8`;
    throw new InputError({ file, line: 1, message }, { cause });
  }
}

/** A stray byte must not garble the UTF-8 around it, but Western text has some by chance. */
function decodeMixed(line: Buffer): string {
  const runs = Array.from(line.toString('latin1').matchAll(ASCII_OR_NOT), ([run]) =>
    Buffer.from(run, 'latin1'),
  );
  const wider = runs.filter((run) => !isAscii(run));
  if (wider.filter(isUtf8).length * 2 <= wider.length) return decodeAs(WESTERN, line);
  return runs.map((run) => (isUtf8(run) ? run.toString() : decodeAs(WESTERN, run))).join('');
}

/** Line by line, since a UTF-8 file with one pasted Latin-1 line is common. */
function decodeGuessing(bytes: Buffer, { file, warn }: DecodeOptions): string {
  const raw = bytes.toString('latin1').split('\n');
  const lines = raw.map((line) => Buffer.from(line, 'latin1'));
  warn?.({
    file,
    line: lines.findIndex((line) => !isUtf8(line)) + 1,
    message: `is not UTF-8, so it was read as ${WESTERN}; if that is wrong, save it as UTF-8`,
  });
  return lines.map((line) => (isUtf8(line) ? line.toString() : decodeMixed(line))).join('\n');
}

function decodeBytes(bytes: Buffer, options: DecodeOptions): string {
  const wide = wideEncodingOf(bytes);
  if (wide !== undefined) return decodeAs(wide, bytes, options.file);
  const declared = declaredEncodingOf(bytes, options.file);
  // Western text is next to never valid UTF-8 by chance: an editor has left the label stale.
  if (isUtf8(bytes) && (declared ?? WESTERN) === WESTERN) return bytes.toString();
  if (declared !== undefined) return decodeAs(declared, bytes, options.file);
  return decodeGuessing(bytes.subarray(bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0), options);
}

/** `bytes` as text without a byte-order mark, with line feeds as its line ends. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const text = decodeBytes(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options)
    .replace(/^\ufeff+/, '')
    .replace(/\r{1,2}\n|\r/g, '\n');
  if (text.includes('\0')) {
    const message = 'is not a text file; if it is compressed or an archive, unpack it first';
    throw new InputError({ file: options.file, message });
  }
  return text.endsWith(END_OF_DOS_FILE) ? text.slice(0, -1) : text;
}
