/** Names of RFC 7952 metadata, and their values as JSON text. */
export type Metadata = readonly (readonly [name: string, json: string])[];

const PIECE_LENGTH = 60 * 1024;

/** Gathers JSON text, and sees to its commas and its indentation. */
export class JsonOutput {
  private text = '';
  private margin: string;
  private isFirst = true;

  constructor(private readonly indents: boolean) {
    this.margin = indents ? '\n' : '';
  }

  get isFull(): boolean {
    return this.text.length >= PIECE_LENGTH;
  }

  add(json: string): void {
    this.text += json;
  }

  open(bracket: '{' | '['): void {
    this.text += bracket;
    this.isFirst = true;
    if (this.indents) this.margin += '  ';
  }

  close(bracket: '}' | ']'): void {
    if (this.indents) this.margin = this.margin.slice(0, -2);
    this.text += this.isFirst ? bracket : this.margin + bracket;
    this.isFirst = false;
  }

  item(): void {
    this.text += this.isFirst ? this.margin : `,${this.margin}`;
    this.isFirst = false;
  }

  member(name: string): void {
    this.quotedMember(JSON.stringify(name));
  }

  quotedMember(quotedName: string): void {
    this.item();
    this.text += quotedName + (this.indents ? ': ' : ':');
  }

  /** Adds the member "@" + `about`, unless it would be empty. */
  metadata(about: string, metadata: Metadata): void {
    if (metadata.length === 0) return;
    this.member(`@${about}`);
    this.metadataObject(metadata);
  }

  /** The same for the entries of a leaf-list. Yields whenever a piece is ready to be taken. */
  *metadataArray(about: string, entries: readonly Metadata[]): Iterable<void> {
    if (entries.every(({ length }) => length === 0)) return;
    this.member(`@${about}`);
    this.open('[');
    for (const metadata of entries) {
      this.item();
      if (metadata.length === 0) this.add('null');
      else this.metadataObject(metadata);
      if (this.isFull) yield;
    }
    this.close(']');
  }

  private metadataObject(metadata: Metadata): void {
    this.open('{');
    for (const [name, json] of metadata) {
      this.member(name);
      this.add(json);
    }
    this.close('}');
  }

  /** Everything added since the last call. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }
}
