import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseOid, type Oid } from '../../models/mib/index.js';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS, type Twin } from '../../protocols/snmp/index.js';
import { InputError, printable } from '../../base/index.js';
import { wholeNumber } from '../options/arguments.js';
import { examples } from '../examples.js';
import type { SourceOptions } from '../import/import-source.js';
import { addLoginOptions, REPLY_SECONDS } from '../options/device-options.js';
import { addModelOptions, printWarning, type ModelOptions } from '../options/model-options.js';
import { addConfigOption } from '../options/place-options.js';
import { settingsFrom } from '../options/settings-from.js';
import { UsageError } from '../usage-error.js';

interface ImportOptions extends ModelOptions, SourceOptions {
  readonly out: string;
  readonly config?: string;
}

function subtreeOid(text: string): Oid {
  const oid = parseOid(text);
  if (!oid) throw new InvalidArgumentError('Give a numeric OID, such as 1.3.6.1.2.1.');
  return oid;
}

function serveCommand(files: { config: string; state: string }, options: ImportOptions): string {
  const repeated = (['yang', 'mib', 'path', 'exclude'] as const).flatMap((flag) =>
    (options[flag] ?? []).flatMap((value) => [`--${flag}`, value]),
  );
  return [
    'lockstep',
    'serve',
    '--memory',
    ...(options.config === undefined ? [] : ['--config', options.config]),
    ...repeated,
    ...(options.like === undefined ? [] : ['--like', options.like]),
    ...(options.lenient ? ['--lenient'] : []),
    ...(options.mpls === undefined ? [] : [options.mpls ? '--mpls' : '--no-mpls']),
    '--init',
    files.config,
    '--state',
    files.state,
  ]
    .map((word) =>
      /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`,
    )
    .join(' ');
}

function nothingKept(name: string, { findings }: Twin): InputError {
  const lines = findings.lines();
  const what = lines.length > 0 ? 'nothing in it could be imported' : 'holds no SNMP objects';
  return new InputError(
    [`${name}: ${what}; give an snmp:// URL, snmpwalk output or an .snmprec file`, ...lines].join(
      '\n',
    ),
  );
}

async function runImport(name: string, options: ImportOptions, command: Command): Promise<void> {
  if (!/^snmp:/i.test(name) && options.subtree)
    throw new UsageError('--subtree is for a live agent, not a file');
  if (/^ssh:\/\//i.test(name)) {
    const { importNetconf } = await import('../import/import-netconf.js');
    return importNetconf(name, options.out, command);
  }
  const [
    { loadModels },
    { checkConfiguration, EVERY_ERROR, withDerivedState },
    { openImportSource },
    { buildTwin },
    { writeTwin },
  ] = await Promise.all([
    import('../../server/load-models.js'),
    import('../../server/check-configuration.js'),
    import('../import/import-source.js'),
    import('../../protocols/snmp/import/build-twin.js'),
    import('../../protocols/snmp/import/write-twin.js'),
  ]);
  const settings = await settingsFrom(command);
  const schema = await loadModels(settings, printWarning);
  const source = openImportSource(name, schema, { ...settings.limits?.walk, ...options });
  const twin = await buildTwin(source.readings, schema, {
    check: (root) => checkConfiguration(schema, root, EVERY_ERROR),
    derive: (root) => withDerivedState(schema, root),
  });
  if (twin.kept === 0) throw source.stop ?? nothingKept(name, twin);
  const files = await writeTwin(twin, schema, options.out);
  for (const line of twin.findings.lines()) console.log(line);
  console.log(`Kept ${twin.kept} of ${twin.read} values. Serve them with:`);
  console.log(`  ${printable(serveCommand(files, options))}`);
  if (source.stop) throw new InputError(`the twin is incomplete: ${source.stop.message}`);
}

export function registerImport(program: Command): void {
  const command = program
    .command('import')
    .description('clone a router over NETCONF, from its SNMP agent, or from a walk of it')
    .argument(
      '<source>',
      'ssh://[USER@]HOST[:PORT], snmp://[USER@]HOST[:PORT][/CONTEXT], snmpwalk output or an .snmprec file',
    )
    .requiredOption('--out <dir>', 'where to write the twin');
  addLoginOptions(addConfigOption(addModelOptions(command)))
    .option('--subtree <oid>', 'walk only this part of an agent', subtreeOid)
    .option(
      '--timeout <seconds>',
      `how long to wait for each answer; over SNMP three times, over NETCONF ${REPLY_SECONDS} unless given`,
      wholeNumber(1, 600),
      2,
    )
    .option('--v1', 'use SNMPv1 instead of v2c')
    .addOption(
      new Option('--auth-protocol <name>', 'for SNMPv3').choices(AUTH_PROTOCOLS).default('sha256'),
    )
    .addOption(
      new Option('--priv-protocol <name>', 'for SNMPv3').choices(PRIV_PROTOCOLS).default('aes'),
    )
    .option('--max-instances <n>', 'the most values to read', wholeNumber(1, 1e9))
    .addHelpText(
      'after',
      examples(
        ['Over NETCONF', 'LOCKSTEP_PASSWORD=… lockstep import ssh://ops@192.0.2.1 --out twin'],
        ['From a saved walk', 'lockstep import router.walk --out twin'],
        ['Over v2c', 'LOCKSTEP_SNMP_COMMUNITY=… lockstep import snmp://192.0.2.1 --out twin'],
        [
          'Over v3',
          'LOCKSTEP_SNMP_AUTH_PASSWORD=… LOCKSTEP_SNMP_PRIV_PASSWORD=… lockstep import snmp://ops@192.0.2.1 --out twin',
        ],
      ),
    )
    .action(runImport);
}
