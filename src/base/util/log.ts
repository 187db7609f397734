type Fields = Readonly<Record<string, unknown>>;
type LogMethod = (message: string, fields?: Fields) => void;

/** Where a part reports what it does. The server supplies winston and escapes control codes. */
export interface Log {
  readonly debug: LogMethod;
  readonly info: LogMethod;
  readonly warn: LogMethod;
  readonly error: LogMethod;
}

const ignore: LogMethod = () => undefined;

export const SILENT_LOG: Log = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** A log that adds `fields` to each event. */
export function withFields(log: Log, fields: Fields): Log {
  const at = (severity: keyof Log) => (message: string, own?: Fields) =>
    log[severity](message, { ...fields, ...own });
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
