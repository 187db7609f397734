import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { freePort } from '../../support/free-port.js';
import { needs, repoPath } from '../../support/needs.js';
import { connectTo, lockstep } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { openPage, startConsole } from './browser.js';

const LSR = 'xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB"';
const MARKUP = '<img src=x onerror=alert(1)>';

async function exampleLab(t) {
  const port = await freePort(3);
  const plan = readFileSync(repoPath('examples', 'services', 'plan.yaml'), 'utf8');
  const cwd = temporaryFolder({
    'plan.yaml': plan.replace(/830(\d)/g, (_, at) => port + Number(at)),
  });
  const { url } = await startConsole(t, ['lab', 'up', 'plan.yaml', '--memory'], { cwd });
  const edit = async (at, config) => {
    const client = await connectTo({ host: '127.0.0.1', port: port + at });
    await client.editConfig(
      typeof config === 'string' ? config : config((await client.getConfig()).text),
    );
    await client.close();
  };
  return { url, cwd, edit, file: join(cwd, 'plan.yaml') };
}

test(
  'a lab is provisioned, traced, broken, browsed and undone in the browser',
  needs('chromium'),
  async (t) => {
    const { url, cwd, edit, file } = await exampleLab(t);
    const page = await openPage(t, url);

    await t.test('an empty lab shows how it differs from the plan', async () => {
      await page.shows(/east.*broken/, '.list a');
      await page.getByRole('link', { name: 'p1, differs' }).waitFor();
      await page.shows('mplsInSegmentLabel', '.diff');
      await page.picture('empty');
    });

    await t.test(
      'apply shows its diff first, and refuses if the plan has changed since',
      async () => {
        await page.choose('Apply plan…', 'button');
        await page.shows('east', 'dialog .diff');
        appendFileSync(
          file,
          "vrfs:\n  - { name: blue, rd: '65000:1', targets: ['65000:1'], interfaces: [pe1:7, pe2:7] }\n",
        );
        await page.choose(/^Apply$/, 'button');
        await page.shows('has changed since this was shown', 'dialog');
        await page.keyboard.press('Escape');
        assert.deepEqual(
          JSON.parse(
            (await lockstep(['trace', 'plan.yaml', 'blue', '--json'], { cwd })).stdout,
          ).services.filter((it) => !it.problem),
          [],
        );

        await page.choose('Apply plan…', 'button');
        await page.getByLabel('Comment').fill('First services');
        await page.picture('apply');
        await page.choose(/^Apply$/, 'button');
        await page.shows('committed', 'dialog .title');
        await page.choose('Close', 'button');
        await page.shows('Every device is as the plan says');
      },
    );

    await t.test('a service is drawn with the labels that trace reports', async () => {
      await page.choose(/^east/);
      const { services } = JSON.parse(
        (await lockstep(['trace', 'plan.yaml', 'east', '--json'], { cwd })).stdout,
      );
      await page.shows('swap', 'svg');
      const labels = services[0].hops.flatMap(({ outLabels }) => outLabels.map(String));
      assert.deepEqual(await page.locator('svg .labels').allTextContents(), labels);
      await page.shows('100M of 10G', 'svg');
      await page.picture('network');
    });

    await t.test('a run shows its comment and diffs, and is undone', async () => {
      await page.choose('Changes');
      await page.shows('committed', '.data');
      await page.picture('transactions');
      await page.choose(/First services/);
      await page.shows('65000:1', '.diff');
      await page.picture('run');
      await page.choose('Undo…', 'button');
      await page.shows('east', 'dialog .removed');
      await page.choose(/^Undo$/, 'button');
      await page.shows('committed', 'dialog .title');
      await page.choose('Close', 'button');
      await page.shows('Undo of', '.list');
      assert.equal((await lockstep(['diff', 'plan.yaml'], { cwd })).status, 4);
    });

    await t.test(
      'commits made elsewhere appear without a reload, and a break is marked',
      async () => {
        await page.goto(`${url}#/network/lsp/east`);
        assert.equal((await lockstep(['apply', 'plan.yaml'], { cwd })).status, 0);
        await page.shows('swap', 'svg');
        await edit(1, (config) => {
          const [entry] = /<mplsOutSegmentEntry>.*?<\/mplsOutSegmentEntry>/.exec(config);
          const wrong = entry.replace(/(?<=<mplsOutSegmentTopLabel>)\d+/, '3999');
          return `<MPLS-LSR-STD-MIB ${LSR}><mplsOutSegmentTable>${wrong}</mplsOutSegmentTable></MPLS-LSR-STD-MIB>`;
        });
        await page.shows('breaks here', 'svg .break');
        await page.shows('3999', '.notice');
        await page.getByRole('link', { name: 'p1, differs' }).waitFor();
        await page.emulateMedia({ colorScheme: 'dark' });
        await page.picture('break-dark');
        await page.emulateMedia({ colorScheme: 'light' });
      },
    );

    await t.test(
      "a device's tables and models are browsed by keyboard, and its text stays text",
      async () => {
        const alias = MARKUP.replace('<', '&lt;');
        await edit(
          0,
          `<IF-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:IF-MIB"><ifTable><ifEntry><ifIndex>1</ifIndex><ifAlias>${alias}</ifAlias></ifEntry></ifTable></IF-MIB>`,
        );
        await page.getByRole('link', { name: /^pe1,/ }).focus();
        await page.keyboard.press('Enter');
        await page.shows('Last commit');
        await page.shows('as the plan says');
        await page.picture('summary');
        await page.choose('Interfaces');
        await page.shows(MARKUP, '.data');
        assert.equal(await page.locator('img').count(), 0);
        await page.choose('LSPs');
        await page.shows('203.0.113.0/24', '.data');
        await page.picture('lsps');
        for (const step of [
          'All data',
          'MPLS-L3VPN-STD-MIB',
          'mplsL3VpnVrfTable',
          'mplsL3VpnVrfEntry',
        ])
          await page.choose(step);
        await page.shows('MplsL3VpnRouteDistinguisher', 'thead');
        await page.picture('list');
        await page.choose('blue');
        await page.reload();
        await page.shows(/mplsL3VpnVrfRD\s*65000:1\s*MplsL3VpnRouteDistinguisher\s*config/, 'tr');
        await page.picture('entry');
      },
    );

    await t.test('a narrow window needs no sideways scrolling', async () => {
      await page.setViewportSize({ width: 400, height: 800 });
      for (const [view, text] of [
        ['network/lsp/west', 'swap'],
        ['device/pe1/labels', 'push'],
        ['changes', 'Transactions'],
      ]) {
        await page.goto(`${url}#/${view}`);
        await page.shows(text, '.pane');
        assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 400);
        await page.picture(`narrow-${view.split('/')[0]}`);
      }
    });

    await t.test('a mistake in the plan is shown with its line', async () => {
      writeFileSync(file, 'devices:\n  - { name: pe1, hots: x }\n');
      await page.shows(/plan\.yaml:2/, '.notice');
    });
  },
);
