// Where net-snmp's BER codec is wrong or too strict. It has no settings for these.
import { createRequire } from 'node:module';

interface Reader {
  _buf: Buffer;
  _size: number;
  _offset: number;
  readonly length: number;
  readSequence(): number | null;
  readString(tag: number, asOctets: true): Buffer | null;
  readOID(): string | null;
}

interface Writer {
  writeBuffer(octets: Buffer, tag: number): void;
  writeOID(oid: string, tag?: number): void;
}

interface Ber {
  Reader: new (bytes: Buffer) => Reader;
  readonly Writer: new () => Writer;
}

const fromNetSnmp = createRequire(createRequire(import.meta.url).resolve('net-snmp'));
const { Ber } = fromNetSnmp('asn1-ber') as { Ber: Ber };
const OID_TAG = 6;

function base128(number: number): number[] {
  const octets = [number % 128];
  for (let rest = Math.floor(number / 128); rest > 0; rest = Math.floor(rest / 128))
    octets.unshift(0x80 | (rest % 128));
  return octets;
}

/** The first two arcs make one number (X.690 8.19.4), which the package takes for one octet. */
export function mendOids(): void {
  (Ber.Writer.prototype as Writer).writeOID = function (oid, tag = OID_TAG) {
    if (!/^\d+(\.\d+)*$/.test(oid)) throw new Error('argument is not a valid OID string');
    const [first = 0, second = 0, ...rest] = oid.split('.').map(Number);
    this.writeBuffer(Buffer.from([first * 40 + second, ...rest].flatMap(base128)), tag);
  };
  (Ber.Reader.prototype as Reader).readOID = function (tag = OID_TAG) {
    const numbers: number[] = [];
    let number = 0;
    for (const octet of this.readString(tag, true) ?? []) {
      number = number * 128 + (octet & 0x7f);
      if (octet >= 0x80) continue;
      numbers.push(number);
      number = 0;
    }
    const [joined, ...rest] = numbers;
    if (joined === undefined) return null;
    const first = Math.min(2, Math.floor(joined / 40));
    return [first, joined - first * 40, ...rest].join('.');
  };
}

/** BOOLEAN, which the package reads and SNMP never uses. It stands in for a malformed value. */
export const MALFORMED_TAG = 1;

const fitsIn = (size: number) => (octets: Buffer) =>
  octets.length > 0 && octets.subarray(0, -size).every((octet) => octet === 0);
const isEmpty = (octets: Buffer) => octets.length === 0;

/** By tag (RFC 3416 3): whether the content is a value of that type. */
const CONTENT_CHECKS = new Map<number, (octets: Buffer) => boolean>([
  ...[2, 65, 66, 67].map((tag) => [tag, fitsIn(4)] as const),
  ...[4, 68].map((tag) => [tag, () => true] as const),
  ...[5, 128, 129, 130].map((tag) => [tag, isEmpty] as const),
  [OID_TAG, (octets) => (octets.at(-1) ?? 0x80) < 0x80],
  [64, (octets) => octets.length === 4],
  [70, fitsIn(8)],
]);

const StrictReader = Ber.Reader;

function isWellFormed(value: Buffer): boolean {
  const [tag = 0, length] = value;
  if (length === undefined || length === 0x80) return false;
  const octets = new StrictReader(value).readString(tag || 4, true);
  return octets !== null && CONTENT_CHECKS.get(tag)?.(octets) === true;
}

class ForgivingReader extends StrictReader {
  private sequence = { start: -1, end: -1 };

  override readSequence(): number | null {
    const tag = super.readSequence();
    this.sequence = { start: this._offset, end: this._offset + this.length };
    return tag;
  }

  /** An OID at the start of a sequence is a varbind's name, and its value follows. */
  override readOID(): string | null {
    const { start, end } = this.sequence;
    const isName = this._offset === start;
    const oid = super.readOID();
    const value = this._buf.subarray(this._offset, end);
    if (isName && !(CONTENT_CHECKS.has(value[0] ?? 0) && isWellFormed(value))) {
      this._buf = Buffer.concat([Buffer.of(MALFORMED_TAG, 1, 0), this._buf.subarray(end)]);
      [this._offset, this._size] = [0, this._buf.length];
    }
    return oid;
  }
}

/** While `read` runs, a malformed value spoils only its own varbind, and not the whole message. */
export function forgivingValues(read: () => void): void {
  Ber.Reader = ForgivingReader;
  try {
    read();
  } finally {
    Ber.Reader = StrictReader;
  }
}
