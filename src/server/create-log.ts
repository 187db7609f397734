import { createRequire } from 'node:module';
import type Winston from 'winston';
import { printable, type Log } from '../base/index.js';
import { LOG_LEVELS, type LogSettings } from './settings.js';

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

/** Loaded when it is first asked for: that is a tenth of a start, and a server can listen before. */
export const loadWinston = () => createRequire(import.meta.url)('winston') as typeof Winston;

function createLogger(settings: LogSettings, stream: NodeJS.WritableStream): Winston.Logger {
  const winston = loadWinston();
  const isTerminal = 'isTTY' in stream && stream.isTTY === true;
  const { format = isTerminal ? 'text' : 'json' } = settings;
  return winston.createLogger({
    level: 'debug',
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
}

/** Writes one line for each event, whatever the event holds. */
export function createLog(
  settings: LogSettings = {},
  stream: NodeJS.WritableStream = process.stderr,
): Log {
  let logger: Winston.Logger | undefined;
  const at = (severity: keyof Log) => {
    if (LOG_LEVELS.indexOf(severity) < LOG_LEVELS.indexOf(settings.level ?? 'info'))
      return () => undefined;
    return (message: string, fields: Fields = {}) =>
      void (logger ??= createLogger(settings, stream)).log({ level: severity, message, fields });
  };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
