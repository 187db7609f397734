import type { Command } from 'commander';
import { printableLines, quoted } from '../../base/index.js';
import { replyToJson } from '../../codec/index.js';
import { namespacesIn, type Client, type Reply } from '../../network/index.js';
import { printWarning } from '../options/model-options.js';
import { schemasOf } from '../show-device.js';
import { printLines } from './print-lines.js';

/** The escapes that keep control codes from a terminal are JSON's own, so the value is the same. */
function* linesOf(pieces: Iterable<string>): Iterable<string> {
  let rest = '';
  for (const piece of pieces) {
    const text = rest + printableLines(piece);
    const end = text.lastIndexOf('\n');
    if (end >= 0) yield text.slice(0, end);
    rest = text.slice(end + 1);
  }
  yield rest;
}

/** JSON needs the models, to tell a number from a string and a list from a container. */
export async function printReplyAsJson(
  reply: Reply,
  client: Client,
  command: Command,
): Promise<void> {
  const { data } = reply;
  const schema = await (await schemasOf(client, command)).compile(namespacesIn(reply.text));
  for (const { name, namespace } of data) {
    if (schema.moduleInNamespace.has(namespace)) continue;
    printWarning({
      message: `the device gives no model for ${quoted(name)}, so its JSON types are guessed`,
    });
  }
  await printLines(linesOf(replyToJson(data, schema)));
}
