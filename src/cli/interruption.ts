import { IN_DOUBT } from './output/run-report.js';

/** One Ctrl-C arrives twice under npm, which passes on what the terminal has sent already. */
const ECHO_MS = 500;

function leave(): void {
  console.error('left unfinished; run lockstep recover');
  process.exit(IN_DOUBT);
}

/** The first signal asks for an abort. A later one leaves the rest to `recover`. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    if (controller.signal.aborted) return;
    console.error('stopping: a run that is not decided yet is aborted everywhere');
    controller.abort();
    setTimeout(() => process.on('SIGINT', leave).on('SIGTERM', leave), ECHO_MS).unref();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop);
  return controller.signal;
}
