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

  /** Everything added since the last call. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }
}
