type LogMethod = (message: string, fields?: Readonly<Record<string, unknown>>) => void;

/** Where a part reports what it does. The server supplies winston and escapes control codes. */
export interface Log {
  readonly debug: LogMethod;
  readonly info: LogMethod;
  readonly warn: LogMethod;
  readonly error: LogMethod;
}

const ignore: LogMethod = () => undefined;

export const SILENT_LOG: Log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
