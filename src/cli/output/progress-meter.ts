const PROGRESS_MS = { terminal: 100, log: 2000 };

/** One line on standard error: rewritten in place on a terminal, and repeated seldom in a log. */
export function progressMeter() {
  const { isTTY } = process.stderr;
  let due = 0;
  return {
    show(describe: () => string): void {
      if (performance.now() < due) return;
      due = performance.now() + (isTTY ? PROGRESS_MS.terminal : PROGRESS_MS.log);
      process.stderr.write(isTTY ? `\r\x1b[K${describe()}` : `${describe()}\n`);
    },
    clear(): void {
      if (isTTY) process.stderr.write('\r\x1b[K');
    },
  };
}
