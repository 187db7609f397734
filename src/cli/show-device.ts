import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { printable } from '../base/index.js';
import { readableJson, readableLines, UnknownNodeError } from '../codec/index.js';
import {
  DeviceSchemas,
  readViews,
  showPath,
  summaryOf,
  VIEWS,
  type Client,
  type ShownTable,
} from '../network/index.js';
import { settingsFrom } from './options/settings-from.js';
import { printJson, printLines } from './output/print-lines.js';
import { summaryText, tablesText } from './output/show-text.js';

/** A command that only reads makes no data folder, but caches in one that is there. */
export async function schemasOf(client: Client, command: Command): Promise<DeviceSchemas> {
  const { data } = await settingsFrom(command, () => undefined);
  return DeviceSchemas.of(client, existsSync(data) ? data : undefined);
}

function printTables(tables: readonly ShownTable[], json: boolean): Promise<void> {
  if (!json) return printLines(tablesText(tables));
  return printJson(Object.fromEntries(tables.map(({ name, rows }) => [name, rows])));
}

function suggestViewsToo(error: unknown, what: string): never {
  if (!(error instanceof UnknownNodeError) || error.typed !== what) throw error;
  throw new UnknownNodeError(what, 'there is', [...VIEWS.keys(), ...error.known]);
}

export async function showDevice(client: Client, command: Command, what: string | undefined) {
  const { json = false } = command.opts<{ json?: boolean }>();
  const schemas = await schemasOf(client, command);
  if (what === undefined) {
    const summary = await summaryOf(client, schemas);
    return json ? printJson(summary) : printLines(summaryText(summary));
  }
  // On a device without IF-MIB, `interfaces` is the top of its own model.
  const lacksView = what === 'interfaces' && !schemas.modules.some(({ name }) => name === 'IF-MIB');
  const view = lacksView ? undefined : VIEWS.get(what);
  if (view) return printTables(await readViews(client, schemas, [view]), json);
  const { tops, table } = await showPath(client, schemas, what).catch((error: unknown) =>
    suggestViewsToo(error, what),
  );
  if (table) return printTables([table], json);
  if (json) return printJson(readableJson(tops));
  return printLines(
    tops.length > 0 ? Array.from(readableLines(tops), printable) : ['nothing is there'],
  );
}
