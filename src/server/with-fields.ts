import type { Log } from '../base/util/log.js';

type Fields = Readonly<Record<string, unknown>>;

/** A log that adds `fields` to each event. */
export function withFields(log: Log, fields: Fields): Log {
  const at = (severity: keyof Log) => (message: string, own?: Fields) =>
    log[severity](message, { ...fields, ...own });
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
