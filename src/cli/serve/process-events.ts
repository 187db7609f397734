import { inspect } from 'node:util';
import type { Log } from '../../base/index.js';

const STOP_SIGNALS = ['SIGTERM', 'SIGINT'] as const;
/** npm passes on the Ctrl-C that the terminal has sent to both of us, so one arrives twice. */
const SAME_SIGNAL_MS = 1000;
const TIME_FOR_THE_LOG_MS = 200;

/** Resolves at the first request to stop. A later one ends the process at once, which is safe. */
export function stopSignal(): Promise<string> {
  return new Promise((resolve) => {
    const stop = (signal: string): void => {
      resolve(signal);
      setTimeout(() => STOP_SIGNALS.map((name) => process.off(name, stop)), SAME_SIGNAL_MS).unref();
    };
    for (const name of STOP_SIGNALS) process.on(name, stop);
  });
}

/** A plug-in's own timers and promises fail outside any hook, where only the process sees it. */
export function outliveStrayErrors(log: Log, hasPlugins: boolean): void {
  const report = (error: unknown) =>
    log.error('an error was not handled', { error: inspect(error) });
  process.on('unhandledRejection', report);
  if (hasPlugins) process.on('uncaughtException', report);
}

/** Ends the process even if a plug-in has left a timer or a socket open. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), TIME_FOR_THE_LOG_MS).unref();
}
