import { Option, type Command } from 'commander';
import type { Datastore, Filter, ReadParameters } from '../../network/index.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';
import { examples } from '../examples.js';
import { printLines } from '../output/print-lines.js';
import { UsageError } from '../usage-error.js';

interface Flags extends Pick<ReadParameters, 'withDefaults'> {
  readonly source?: Datastore;
  readonly filter?: string;
  readonly xpath?: string;
  readonly namespace?: readonly string[];
  readonly json?: boolean;
}

function bindingOf(text: string): [string, string] {
  const [, prefix, namespace] = /^([A-Za-z_][\w.-]*)=(.+)$/.exec(text) ?? [];
  if (prefix && namespace) return [prefix, namespace];
  throw new UsageError(`--namespace ${text} is not of the form PREFIX=URI`);
}

async function filterOf({ filter, xpath, namespace = [] }: Flags): Promise<Filter | undefined> {
  if (xpath !== undefined) return { xpath, namespaces: new Map(namespace.map(bindingOf)) };
  if (filter === undefined) return undefined;
  const { readXmlArgument } = await import('../options/xml-argument.js');
  return (await readXmlArgument(filter, 'filter')).join('');
}

async function get(flags: Flags, command: Command): Promise<void> {
  const { source, withDefaults } = flags;
  const selection = { filter: await filterOf(flags), withDefaults };
  const { formatXml } = await import('../../network/client/format-xml.js');
  await withDevice(command, async (client) => {
    const reply = await (source
      ? client.getConfig({ ...selection, source })
      : client.get(selection));
    if (flags.json) {
      const { printReplyAsJson } = await import('../output/reply-json.js');
      await printReplyAsJson(reply, client, command);
    } else if (reply.dataElement) await printLines(formatXml(reply.dataElement));
  });
}

export function registerGet(program: Command): void {
  const source = new Option('--source <datastore>', 'only the configuration, from this datastore');
  const defaults = new Option('--with-defaults <mode>', 'how to report default values');
  const command = program
    .command('get')
    .description("show a device's configuration and state")
    .addOption(source.choices(['running', 'candidate', 'startup']))
    .option('--filter <xml|file>', 'a subtree filter')
    .addOption(new Option('--xpath <expression>', 'an XPath filter').conflicts('filter'))
    .option('--namespace <prefix=uri...>', 'the prefixes that the XPath uses')
    .option('--json', 'print RFC 7951 JSON')
    .addOption(defaults.choices(['report-all', 'report-all-tagged', 'trim', 'explicit']));
  addDeviceOptions(command)
    .addHelpText(
      'after',
      examples(
        ["Save the local server's configuration", 'lockstep get --source running > saved.xml'],
        ['Show one MIB', `lockstep get --filter '<MPLS-LSR-STD-MIB/>'`],
      ),
    )
    .action(get);
}
