import { closeSync, openSync } from 'node:fs';
import { quoted, runNow, runPaced, type Paced } from '../../../base/index.js';
import {
  checkFormatVersion,
  JOURNAL_VERSION,
  type FormatVersion,
} from '../../format/format-version.js';
import { DEVICE_PREFIX, digestKeyOf, FORMAT_KEY, journalKeyOf, MAIN_TREE } from '../layout.js';
import { CHECKSUM_LENGTH, Digest, endsInItsChecksum } from './checksum.js';
import { damagedFile } from './damaged-file.js';
import { checkFreePages } from './free-pages.js';
import { readHeaders, TREE_RECORD_BYTES, treeRecordAt, type TreeRecord } from './header.js';
import { PageReader, type RawRow } from './page-reader.js';

/** The flag of a node that stands for a named tree. */
const IS_TREE = 2;
const QUOTE = '"'.charCodeAt(0);

/** Takes a row's key and value as they are stored, less the checksum. */
export type RowTaker = (key: string, value: string) => void;

/** The last commit of an LMDB file, read without LMDB. Whatever finds damage throws. */
export class FileCheck {
  readonly version: FormatVersion;
  readonly #reader: PageReader;
  #mainRows = 0;
  readonly #trees = new Map<string, TreeRecord>();
  /** The format version, the digests and the marks of journals. */
  readonly #marks = new Map<string, string>();

  /** Checks the headers and the main tree. */
  private constructor(
    descriptor: number,
    readonly file: string,
  ) {
    const [latest, earlier] = readHeaders(descriptor, file);
    const reader = (this.#reader = new PageReader(descriptor, file, latest));
    // A wrong number in a header would make the last commit but one pass for the last.
    const earlierWriter = reader.writerOf(earlier.main.root);
    if (
      earlierWriter > reader.writerOf(latest.main.root) &&
      earlierWriter <= latest.transaction + 1
    ) {
      throw damagedFile(file, 'its headers are in the wrong order');
    }
    this.version = this.#readMainTree(latest.main);
  }

  /** No other process may write the file meanwhile, unless the caller holds a read transaction. */
  static async during<T>(file: string, use: (check: FileCheck) => T | Promise<T>): Promise<T> {
    const descriptor = openSync(file, 'r');
    try {
      return await use(new FileCheck(descriptor, file));
    } finally {
      closeSync(descriptor);
    }
  }

  /** How many rows the main tree has, beside its names and marks. */
  get mainRows(): number {
    return this.#mainRows;
  }

  /** The names of the trees beside the main one. */
  get trees(): string[] {
    return [...this.#trees.keys()];
  }

  /** Checks one of `trees`, and gives its number of rows. Only its end shows that none is missing. */
  *tree(name: string, take?: RowTaker): Paced<number> {
    const record = this.#trees.get(name);
    if (record?.flags !== 0) throw damagedFile(this.file, `the tree ${quoted(name)} is lost`);
    const digest = new Digest();
    const trailer = this.version === 1 ? 0 : CHECKSUM_LENGTH;
    yield* this.#reader.walk(record, (row) => {
      if (!isRow(row) || (trailer && !hasItsChecksum(row))) throw this.#changed(keyOf(row));
      if (trailer) digest.add(row.bytes, row.end);
      take?.(keyOf(row), row.bytes.toString('utf8', row.keyEnd, row.end - trailer));
    });
    this.#checkDigest(name, digest);
    return record.rows;
  }

  /** Comes after the trees, whose pages must not be among the free ones. */
  freePages(): Paced<void> {
    return checkFreePages(this.#reader);
  }

  async everything(): Promise<this> {
    for (const name of this.trees) await runPaced(this.tree(name));
    await runPaced(this.freePages());
    return this;
  }

  /** The version is known only at the end, so a fault in a row is judged there. */
  #readMainTree(main: TreeRecord): FormatVersion {
    const digest = new Digest();
    let foreign: string | undefined;
    let changed: string | undefined;
    const visit = (row: RawRow): void => {
      const { bytes, keyEnd, end, flags } = row;
      const key = keyOf(row);
      if (isRow(row)) {
        this.#mainRows++;
        if (hasItsChecksum(row)) digest.add(bytes, end);
        else changed ??= key;
      } else if (flags === IS_TREE && end - keyEnd === TREE_RECORD_BYTES && key.endsWith('\0')) {
        this.#trees.set(key.slice(0, -1), treeRecordAt(bytes, keyEnd));
      } else if (flags === 0) this.#marks.set(key, bytes.toString('utf8', keyEnd, end));
      else foreign ??= key;
    };
    runNow(this.#reader.walk(main, visit));
    const version = checkFormatVersion(this.#marks.get(FORMAT_KEY), this.file, JOURNAL_VERSION);
    if (main.flags !== 0) throw damagedFile(this.file, 'its main tree has the wrong flags');
    const faulty = foreign ?? (version === 1 ? undefined : changed);
    if (faulty !== undefined) throw this.#changed(faulty);
    this.#checkNames(version);
    this.#checkDigest(MAIN_TREE, digest);
    return version;
  }

  /** A tree that has lost its name would otherwise pass for a device that was never stored. */
  #checkNames(version: FormatVersion): void {
    const digestKeys = version === 1 ? [] : [MAIN_TREE, ...this.trees].map(digestKeyOf);
    const journalKeys = version === JOURNAL_VERSION ? this.trees.map(journalKeyOf) : [];
    const known = new Set([FORMAT_KEY, ...digestKeys, ...journalKeys]);
    const stray =
      [...this.#marks.keys()].find((key) => !known.has(key)) ??
      this.trees.find((name) => !name.startsWith(DEVICE_PREFIX));
    if (stray !== undefined) throw damagedFile(this.file, `${quoted(stray)} belongs to nothing`);
  }

  #changed(key: string): Error {
    return damagedFile(this.file, `the row ${quoted(key)} has changed`);
  }

  #checkDigest(tree: string, found: Digest): void {
    const stored = this.#marks.get(digestKeyOf(tree)) ?? new Digest().toString();
    if (stored === found.toString()) return;
    const whose = tree === MAIN_TREE ? 'its rows' : `the rows of ${quoted(tree)}`;
    throw damagedFile(this.file, `${whose} are not those that were last written`);
  }
}

const isRow = ({ bytes, start, flags }: RawRow): boolean => flags === 0 && bytes[start] === QUOTE;
const hasItsChecksum = (row: RawRow): boolean => endsInItsChecksum(row.bytes, row.start, row.end);
const keyOf = ({ bytes, start, keyEnd }: RawRow): string => bytes.toString('utf8', start, keyEnd);
