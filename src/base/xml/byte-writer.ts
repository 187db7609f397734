import { escapeText } from './escape.js';

const WORD_BYTES = 8;

/** Text that is written many times, kept as words that a loop can copy without a call. */
export class Phrase {
  /** Doubles are the widest words. No eight bytes of UTF-8 are a NaN, whose bits could change. */
  readonly words: Float64Array;
  readonly length: number;

  constructor(text: string) {
    this.length = Buffer.byteLength(text);
    const padded = Buffer.from(text + ' '.repeat(WORD_BYTES));
    this.words = Float64Array.from({ length: Math.ceil(this.length / WORD_BYTES) }, (_, index) =>
      padded.readDoubleLE(WORD_BYTES * index),
    );
  }
}

const FIRST_BYTES = 128 * 1024;
const MOST_BYTES_PER_UNIT = 3;
const LONGEST_COPIED_BY_HAND = 64;
const [AMPERSAND, LESS_THAN, GREATER_THAN] = [0x26, 0x3c, 0x3e];

/** Gathers XML as UTF-8. Joined strings would have to be flattened, and then encoded. */
export class ByteWriter {
  length = 0;
  private bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
  private view = new DataView(this.bytes.buffer);

  addPhrase({ words, length }: Phrase): void {
    this.makeRoom(length + WORD_BYTES);
    const { view, length: start } = this;
    for (let index = 0; index < words.length; index++) {
      view.setFloat64(start + WORD_BYTES * index, words[index] as number, true);
    }
    this.length = start + length;
  }

  addMarkup(xml: string): void {
    if (xml === '') return;
    this.makeRoom(MOST_BYTES_PER_UNIT * xml.length);
    this.length += this.bytes.write(xml, this.length);
  }

  /** Escapes it. */
  addText(text: string): void {
    if (text.length > LONGEST_COPIED_BY_HAND) {
      this.addMarkup(escapeText(text));
      return;
    }
    this.makeRoom(text.length);
    const { bytes, length: start } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const isMarkup = code === AMPERSAND || code === LESS_THAN || code === GREATER_THAN;
      if (isMarkup || code < 0x20 || code > 0x7e) {
        this.addMarkup(escapeText(text));
        return;
      }
      bytes[start + index] = code;
    }
    this.length = start + text.length;
  }

  /** A copy of everything added since the last call. */
  take(): Buffer {
    const taken = Buffer.allocUnsafe(this.length);
    this.bytes.copy(taken, 0, 0, this.length);
    this.length = 0;
    return taken;
  }

  private makeRoom(needed: number): void {
    if (this.length + needed <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + needed));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
