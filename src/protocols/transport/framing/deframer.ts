import { ByteCollector } from './byte-collector.js';
import { END_OF_MESSAGE } from './frames.js';
import { FramingError } from './message-channel.js';

const LINE_FEED = 0x0a;
const HASH = 0x23;
const ZERO = 0x30;
const LARGEST_CHUNK = 4294967295;
const NOTHING = Buffer.alloc(0);

type State = 'between' | 'delimited' | 'line-feed' | 'hash' | 'size' | 'chunk' | 'last-line-feed';

function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === LINE_FEED || byte === 0x0d || byte === 0x09;
}

function malformed(expected: string, byte: number): FramingError {
  const found = `byte 0x${byte.toString(16).padStart(2, '0')}`;
  return new FramingError('malformed', `bad chunked framing: expected ${expected}, not ${found}`);
}

/** Finds the messages in a byte stream, in both framings of RFC 6242. */
export class Deframer {
  readonly #body = new ByteCollector();
  #input: Buffer = NOTHING;
  #position = 0;
  #state: State = 'between';
  #chunked = false;
  #isFirstMessage = true;
  #chunkSize = 0;
  /** The last bytes seen, in which a delimiter may have begun. */
  #tail: Buffer = NOTHING;

  constructor(private readonly messageBytes: number) {}

  /** The size so far of the message that is not complete yet. */
  get pendingBytes(): number {
    return this.#body.length;
  }

  useChunkedFraming(): void {
    this.#chunked = true;
  }

  /** Hands over more input, once `next` has asked for it by giving undefined. */
  feed(bytes: Buffer): void {
    this.#input = bytes;
    this.#position = 0;
  }

  /** Reads no further than the end of one message, since the framing may change after it. */
  next(): Buffer | undefined {
    while (this.#position < this.#input.length) {
      const message = this.#step();
      if (!message) continue;
      this.#state = 'between';
      this.#isFirstMessage = false;
      return message;
    }
    this.feed(NOTHING);
    return undefined;
  }

  discard(): void {
    this.#body.clear();
    this.feed(NOTHING);
  }

  #step(): Buffer | undefined {
    if (this.#state === 'delimited') return this.#readToDelimiter();
    if (this.#state === 'chunk') this.#readChunk();
    else if (this.#state === 'between') this.#findStart(this.#input.readUInt8(this.#position));
    else if (this.#readHeader(this.#input.readUInt8(this.#position++))) return this.#body.take();
    return undefined;
  }

  #findStart(byte: number): void {
    if (isBlank(byte)) this.#position++;
    // ncclient sends even its hello in chunks when the server's hello comes very quickly.
    else if (this.#chunked || (this.#isFirstMessage && byte === HASH)) this.#state = 'hash';
    else this.#state = 'delimited';
  }

  /** RFC 6242 4.2. True at the end of the message. */
  #readHeader(byte: number): boolean {
    if (this.#state === 'size') {
      this.#readSize(byte);
    } else if (this.#state === 'hash') {
      if (byte !== HASH) throw malformed('#', byte);
      this.#state = 'size';
    } else {
      if (byte !== LINE_FEED) throw malformed('a line feed', byte);
      if (this.#state === 'last-line-feed') return true;
      this.#state = 'hash';
    }
    return false;
  }

  #readSize(byte: number): void {
    const digit = byte - ZERO;
    const hasDigits = this.#chunkSize > 0;
    if (digit >= (hasDigits ? 0 : 1) && digit <= 9) {
      this.#chunkSize = this.#chunkSize * 10 + digit;
      if (this.#chunkSize > LARGEST_CHUNK) throw malformed('the end of the chunk size', byte);
    } else if (hasDigits && byte === LINE_FEED) {
      this.#checkSize(this.#body.length + this.#chunkSize);
      this.#state = 'chunk';
    } else if (!hasDigits && byte === HASH && this.#body.length > 0) {
      this.#state = 'last-line-feed';
    } else {
      throw malformed('a chunk size of 1 or more, without a leading zero', byte);
    }
  }

  #readChunk(): void {
    this.#body.expect(this.#chunkSize);
    const size = Math.min(this.#chunkSize, this.#input.length - this.#position);
    this.#collect(this.#position + size);
    this.#chunkSize -= size;
    if (this.#chunkSize === 0) this.#state = 'line-feed';
  }

  /** RFC 6242 4.3. */
  #readToDelimiter(): Buffer | undefined {
    const end = this.#endOfDelimiter();
    if (end === undefined) {
      const overlap = END_OF_MESSAGE.length - 1;
      const last = this.#input.subarray(this.#position).subarray(-overlap);
      this.#tail = Buffer.concat([this.#tail, last]).subarray(-overlap);
      this.#collect(this.#input.length);
      this.#checkSize(this.#body.length - overlap);
      return undefined;
    }
    this.#tail = NOTHING;
    this.#collect(end);
    this.#checkSize(this.#body.length - END_OF_MESSAGE.length);
    return this.#body.take().subarray(0, -END_OF_MESSAGE.length);
  }

  #endOfDelimiter(): number | undefined {
    const { length } = END_OF_MESSAGE;
    if (this.#tail.length > 0) {
      const head = this.#input.subarray(this.#position, this.#position + length - 1);
      const across = Buffer.concat([this.#tail, head]).indexOf(END_OF_MESSAGE);
      if (across >= 0) return this.#position + across + length - this.#tail.length;
    }
    const start = this.#input.indexOf(END_OF_MESSAGE, this.#position);
    return start < 0 ? undefined : start + length;
  }

  #collect(end: number): void {
    this.#body.add(this.#input, this.#position, end);
    this.#position = end;
  }

  #checkSize(bytes: number): void {
    if (bytes <= this.messageBytes) return;
    throw new FramingError(
      'too-big',
      `the message is over the limit of ${this.messageBytes} bytes; send it in smaller parts`,
    );
  }
}
