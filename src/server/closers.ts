/** What has been opened so far, to be closed in the opposite order. */
export class Closers {
  readonly #steps: (() => Promise<void>)[] = [];
  #closing: Promise<void> | undefined;

  add(step: () => Promise<void>): void {
    this.#steps.push(step);
  }

  keep<T extends { close(): Promise<void> }>(opened: T): T {
    this.add(() => opened.close());
    return opened;
  }

  /** Runs `open`, and closes what it had opened if it fails. */
  async unlessFailing<T>(open: () => Promise<T>): Promise<T> {
    try {
      return await open();
    } catch (error) {
      await this.close().catch(() => undefined);
      throw error;
    }
  }

  /** Takes every step once, even after one has failed. */
  close(): Promise<void> {
    this.#closing ??= this.#steps.reduceRight(
      (done, step) => done.finally(step),
      Promise.resolve(),
    );
    return this.#closing;
  }
}
