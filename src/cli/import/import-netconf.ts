// `lockstep import ssh://…`: a live device in, the files of its twin out.
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import type { Command } from 'commander';
import { InputError, printable, quoted, readTextFile } from '../../base/index.js';
import { moduleNameOfFile, yangFilesIn, type Schema } from '../../models/yang/index.js';
import {
  announcedModules,
  fetchAllSchemas,
  fileNameOf,
  fullHello,
  NETCONF_PORT,
  readEverything,
  type Client,
  type ModuleId,
} from '../../network/index.js';
import { loadModels, twinData } from '../../server/index.js';
import { REPLY_SECONDS, withDevice } from '../options/device-options.js';
import { settingsFrom } from '../options/settings-from.js';
import { printLines } from '../output/print-lines.js';
import { progressMeter } from '../output/progress-meter.js';
import { UsageError } from '../usage-error.js';
import { LossReport } from './loss-report.js';
import { SETTINGS_FILE, TWIN_MARK, TwinFolder } from './twin-folder.js';

const SETTINGS = `${TWIN_MARK}
yang: [yang]
like: hello.xml
init: [config.xml]
state: [state.xml]
# Every start begins from config.xml. Give --data to keep changes.
memory: true
`;

/** The address takes the place of the flags by which other commands name a device. */
function takeAddress(text: string, command: Command): void {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || url.port === '0' || url.pathname.length > 1) {
    const shown = quoted(text.replace(/:[^/]*@/, '@'));
    throw new UsageError(`${shown} is not an address; write ssh://USER@HOST:PORT`);
  }
  if (url.password !== '')
    throw new UsageError('give the password in LOCKSTEP_PASSWORD, not in the URL');
  const set = (flag: string, value: unknown) =>
    command.setOptionValueWithSource(flag, value, 'cli');
  set('host', url.hostname.replace(/^\[|\]$/g, ''));
  set('port', Number(url.port || NETCONF_PORT));
  if (url.username !== '') set('user', unescape(url.username));
  if (command.getOptionValueSource('timeout') !== 'cli') set('timeout', REPLY_SECONDS);
}

/** Looks in the `--path` folders, for the very revision first. */
function finderIn(folders: readonly string[]): (module: ModuleId) => string | undefined {
  const files = folders.flatMap((folder) => yangFilesIn(folder, true));
  return ({ name, revision = '' }) => {
    const texts = files
      .filter((file) => moduleNameOfFile(file) === name)
      .map((it) => readTextFile(it));
    const newestRevisionIn = (text: string) =>
      /\brevision\s+["']?(\d{4}-\d\d-\d\d)/.exec(text)?.[1];
    return texts.find((text) => newestRevisionIn(text) === revision) ?? texts.at(-1);
  };
}

async function copyModels(
  client: Client,
  folder: TwinFolder,
  searched: readonly string[],
  report: LossReport,
) {
  const modules = await announcedModules(client);
  const meter = progressMeter();
  const onProgress = (done: number, total: number) =>
    meter.show(() => `fetching schema ${done} of ${total}`);
  const fetched = await fetchAllSchemas(client, modules, onProgress, finderIn(searched)).finally(
    () => meter.clear(),
  );
  if (fetched.every(({ text }) => text === undefined)) {
    throw new InputError(
      "the device gives no schema by get-schema; add its maker's release with --path",
    );
  }
  for (const { module, text } of fetched) {
    if (text !== undefined) await folder.write(join('yang', fileNameOf(module)), text);
  }
  await folder.write('hello.xml', fullHello(client, modules));
  const settings = { yang: [join(folder.draft, 'yang')], like: join(folder.draft, 'hello.xml') };
  const schema = await loadModels(settings);
  for (const { name } of modules.filter(
    (it) => it.implemented && !schema.moduleNamed.has(it.name),
  )) {
    const isWithheld = fetched.some(
      ({ module, text }) => module.name === name && text === undefined,
    );
    report.add(
      `module ${name}: ${isWithheld ? 'the device withholds it; add its folder with --path' : 'it does not compile'}`,
    );
  }
  return schema;
}

async function copyData(client: Client, folder: TwinFolder, schema: Schema, report: LossReport) {
  const read = (operation: 'get' | 'getConfig', file: string) => {
    const tops = schema.root.children
      .filter(({ config }) => config || operation === 'get')
      .map(({ name, module }) => ({ name, namespace: module.namespace }));
    return readEverything(client, operation, tops, ({ name }, message) =>
      report.add(`${file}: the device refuses to give ${name}: ${message}`),
    );
  };
  const replies = {
    config: await read('getConfig', 'config.xml'),
    all: await read('get', 'state.xml'),
  };
  const onLoss = { config: report.of('config.xml'), state: report.of('state.xml') };
  const { config, state } = await twinData(replies, schema, onLoss);
  await folder.write('config.xml', config);
  await folder.write('state.xml', state);
}

export async function importNetconf(address: string, out: string, command: Command): Promise<void> {
  takeAddress(address, command);
  const { path = [], yang = [] } = await settingsFrom(command);
  await withDevice(command, async (client) => {
    const [folder, report] = [await TwinFolder.begin(out), new LossReport()];
    try {
      const schema = await copyModels(client, folder, [...path, ...yang], report);
      await copyData(client, folder, schema, report);
      await folder.write(
        'report.txt',
        report.lines.map((line) => `${line}\n`),
      );
      await folder.write(SETTINGS_FILE, SETTINGS);
      await folder.publish();
    } finally {
      await folder.discardDraft();
    }
    await printLines([
      ...report.summary(join(out, 'report.txt')),
      'Serve the twin with:',
      `  lockstep serve --config ${printable(join(out, SETTINGS_FILE))}`,
    ]);
  });
}
