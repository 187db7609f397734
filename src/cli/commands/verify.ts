import type { Command } from 'commander';
import { printable } from '../../base/index.js';
import type { Finding } from '../../storage/index.js';
import { examples } from '../examples.js';
import { addPlaceOptions } from '../options/place-options.js';
import { UsageError } from '../usage-error.js';
import { withBackend } from '../with-backend.js';

const EXAMPLES = examples(
  ['Check the store in .lockstep', 'lockstep verify'],
  ['Check a database', 'lockstep verify --store postgres://db/lab'],
  ['Check a backup', 'lockstep verify monday.backup'],
);

function print(finding: Finding): void {
  const part = printable(finding.part);
  if ('damage' in finding) {
    console.error(`${part}: ${printable(finding.damage)}`);
    return;
  }
  const rows = `${finding.rows.toLocaleString('en')} ${finding.rows === 1 ? 'row' : 'rows'}`;
  const caveat = finding.version === 1 ? ' (format version 1, whose rows have no checksums)' : '';
  console.log(`${part}: ok, ${rows}${caveat}`);
}

function report(findings: readonly Finding[], asJson = false): void {
  const ok = findings.every((finding) => !('damage' in finding));
  if (asJson) console.log(JSON.stringify({ ok, parts: findings }, undefined, 2));
  else findings.forEach(print);
  if (!ok) process.exitCode = 1;
}

export function registerVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('check a store or a backup for damage, even while it is in use')
    .argument('[backup]', 'a file from lockstep backup, to check in place of the store');
  addPlaceOptions(command)
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (backup: string | undefined, { json }: { json?: boolean }) => {
      if (backup !== undefined) {
        const { verifyBackupFile } = await import('../../server/backup/backup-file.js');
        report([await verifyBackupFile(backup)], json);
        return;
      }
      await withBackend(command, async (backend, { memory }) => {
        if (memory)
          throw new UsageError('a device in memory has no store; name one with --data or --store');
        report(await backend.verify(), json);
      });
    });
}
