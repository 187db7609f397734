/** Something wrong in what a user supplied, with its place when it has one. */
export interface Diagnostic {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
}

export function formatDiagnostic({ message, file, line }: Diagnostic): string {
  if (file === undefined) return line === undefined ? message : `line ${line}: ${message}`;
  return line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`;
}

/** A fault that the user can mend. The command line prints its message and no stack. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(problems: string | Diagnostic | readonly Diagnostic[], options?: ErrorOptions) {
    const diagnostics = typeof problems === 'string' ? [{ message: problems }] : [problems].flat();
    super(diagnostics.map(formatDiagnostic).join('\n'), options);
    this.diagnostics = diagnostics;
  }
}
