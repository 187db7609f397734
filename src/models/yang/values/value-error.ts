/** A value that does not fit its type. The message says what would. */
export class ValueError extends Error {
  override readonly name = 'ValueError';
  /** The `error-app-tag` of the restriction that it breaks. */
  readonly appTag: string | undefined;
  /** True when the value was not judged, because that would take more work than a limit allows. */
  readonly tooBig: boolean;

  constructor(message: string, details: { appTag?: string | undefined; tooBig?: boolean } = {}) {
    super(message);
    this.appTag = details.appTag;
    this.tooBig = details.tooBig ?? false;
  }
}
