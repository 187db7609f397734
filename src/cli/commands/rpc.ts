import type { Command } from 'commander';
import { InputError } from '../../base/index.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';
import { examples } from '../examples.js';
import { printLines } from '../output/print-lines.js';

const NOT_AN_OPERATION =
  '<config> is data, not an operation; put it in <edit-config><target><running/></target>…</edit-config>, or name the file in a plan for lockstep apply';

/** Lets `<commit/>` be written without its namespace: the envelope's then applies. */
function inBaseByDefault(operation: string): string {
  return /^<[^>]* xmlns=""/.test(operation) ? operation.replace(' xmlns=""', '') : operation;
}

async function rpc(requests: string[], _flags: unknown, command: Command): Promise<void> {
  const { readXmlArgument } = await import('../options/xml-argument.js');
  const { formatXml } = await import('../../network/client/format-xml.js');
  const operations = await Promise.all(requests.map((it) => readXmlArgument(it, 'rpc')));
  if (operations.flat().some((operation) => /^<(?:[\w-]+:)?config[\s>]/.test(operation))) {
    throw new InputError(NOT_AN_OPERATION);
  }
  await withDevice(command, async (client) => {
    for (const operation of operations.flat()) {
      const reply = await client.rpc(inBaseByDefault(operation));
      for (const child of reply.output) await printLines(formatXml(child));
    }
  });
}

export function registerRpc(program: Command): void {
  const command = program
    .command('rpc')
    .description('send operations in one session, stopping at the first that is refused')
    .argument('<xml|file...>', 'operations, with or without <rpc>; - is standard input');
  addDeviceOptions(command)
    .addHelpText(
      'after',
      examples(['Send a saved edit-config, then commit', `lockstep rpc edit.xml '<commit/>'`]),
    )
    .action(rpc);
}
