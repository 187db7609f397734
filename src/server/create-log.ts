import winston from 'winston';
import { printable } from '../base/text/printable.js';
import type { Log } from '../base/util/log.js';
import type { LogSettings } from './settings.js';

type Fields = Readonly<Record<string, unknown>>;

const SECRET_FIELD = /password|passphrase|secret|community|token|privatekey/i;
const PLAIN_VALUE = /^[\w./:@[\]-]+$/;

function forJson(key: string, value: unknown): unknown {
  if (SECRET_FIELD.test(key)) return '[hidden]';
  if (value instanceof Error) return value.message;
  return typeof value === 'bigint' ? value.toString() : value;
}

/** A plug-in's fields may be anything, a circular object included. */
function plain(fields: Fields): Fields {
  try {
    return JSON.parse(JSON.stringify(fields, forJson)) as Fields;
  } catch {
    return { fields: 'cannot be shown' };
  }
}

function asText(head: { time: string; level: string; message: string }, fields: Fields): string {
  const pairs = Object.entries(fields).map(([key, value]) => {
    const isPlain = typeof value === 'string' && PLAIN_VALUE.test(value);
    return ` ${key}=${isPlain ? value : JSON.stringify(value)}`;
  });
  return `${head.time} ${head.level.padEnd(5)} ${head.message}${pairs.join('')}`;
}

/** Writes one line for each event, whatever the event holds. */
export function createLog(
  settings: LogSettings = {},
  stream: NodeJS.WritableStream = process.stderr,
): Log {
  const isTerminal = 'isTTY' in stream && stream.isTTY === true;
  const { level = 'info', format = isTerminal ? 'text' : 'json' } = settings;
  const logger = winston.createLogger({
    level,
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types its transports as interfaces
    transports: new winston.transports.Stream({ stream }),
    format: winston.format.printf((event) => {
      const head = {
        time: new Date().toISOString(),
        level: event.level,
        message: String(event.message),
      };
      const fields = plain(event.fields as Fields);
      // The head goes in twice: first for its place in the line, then so that no field replaces it.
      return printable(
        format === 'text' ? asText(head, fields) : JSON.stringify({ ...head, ...fields, ...head }),
      );
    }),
  });
  const at = (severity: keyof Log) => {
    if (!logger.isLevelEnabled(severity)) return () => undefined;
    return (message: string, fields: Fields = {}) =>
      void logger.log({ level: severity, message, fields });
  };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
