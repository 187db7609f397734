/** Text that is not well-formed XML, or that is past a limit. The message leaves out the line. */
export class XmlError extends Error {
  override readonly name = 'XmlError';

  constructor(
    readonly reason: 'malformed' | 'too-big',
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}
