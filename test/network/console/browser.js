// Debian's Chromium on a console that the command line has started.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after } from 'node:test';
import { chromium } from 'playwright-core';
import { eventually } from '../../support/eventually.js';
import { findCommand } from '../../support/needs.js';
import { spawnLockstep } from '../../support/server.js';

const PATIENCE_MS = 90_000;

let launched;
after(async () => (await launched)?.close());

/** Runs a command that prints a console's address, such as `console` or `lab up`. */
export async function startConsole(t, args, options) {
  const run = spawnLockstep(args, options);
  t.after(() => run.child.kill('SIGKILL'));
  const address = () => /http:\/\/\S+/.exec(run.output.stdout)?.[0];
  await eventually(() => address() || run.child.exitCode !== null);
  assert.ok(address(), run.output.stderr);
  return { ...run, url: address() };
}

/** A page that fails the test if its script throws, or if it asks any other server for anything. */
export async function openPage(t, url, options = {}) {
  launched ??= chromium.launch({
    executablePath: findCommand('chromium'),
    chromiumSandbox: process.getuid() !== 0,
  });
  const context = await (
    await launched
  ).newContext({ viewport: { width: 1280, height: 760 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => /Content Security/.test(line.text()) && faults.push(line.text()));
  page.on(
    'request',
    (it) => new URL(it.url()).origin !== new URL(url).origin && faults.push(it.url()),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  const { CONSOLE_SCREENSHOTS: folder } = process.env;
  return Object.assign(page, {
    /** Waits until `selector` holds the text. */
    shows: (text, selector = 'body') =>
      page.locator(selector).filter({ hasText: text }).first().waitFor(),
    choose: (name, role = 'link') => page.getByRole(role, { name }).first().click(),
    /** Saves a picture, if CONSOLE_SCREENSHOTS names a folder. */
    picture: (name) => folder && page.screenshot({ path: join(folder, `${name}.png`) }),
  });
}
