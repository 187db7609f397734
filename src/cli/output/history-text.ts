// How `lockstep history` shows the output of get-history.
import { formatXml } from '../../network/index.js';
import { childNamed, childrenNamed, printable, type XmlElement } from '../../base/index.js';
import { columns } from './columns.js';

const FIELDS = ['number', 'time', 'user', 'operation', 'transaction-id'];

function field(parent: XmlElement, name: string): string {
  return childNamed(parent, name)?.text ?? '';
}

const RUN_FIELDS = { id: 'RUN', operator: 'BY', comment: 'COMMENT' };

function runField(commit: XmlElement, name: string): string {
  const run = childNamed(commit, 'run');
  return run ? field(run, name) : '';
}

/** A column about runs is shown only if some commit has a value for it. */
export function commitTable(commits: readonly XmlElement[]): string[] {
  const used = Object.entries(RUN_FIELDS).filter(([name]) =>
    commits.some((commit) => runField(commit, name) !== ''),
  );
  const rows = commits.map((commit) => [
    ...FIELDS.map((name) => field(commit, name)),
    ...used.map(([name]) => runField(commit, name)),
  ]);
  const headings = ['COMMIT', 'TIME', 'USER', 'OPERATION', 'TRANSACTION'];
  return columns([[...headings, ...used.map(([, heading]) => heading)], ...rows]);
}

function* changeLines(change: XmlElement): Iterable<string> {
  yield printable(`  ${field(change, 'kind')} ${field(change, 'path')}`);
  for (const [side, mark] of [
    ['before', '-'],
    ['after', '+'],
  ] as const) {
    for (const node of childNamed(change, side)?.children ?? []) {
      yield* formatXml(node, node.namespace, `  ${mark} `);
    }
  }
}

export function* commitsWithChanges(commits: readonly XmlElement[]): Iterable<string> {
  for (const commit of commits) {
    yield printable(`commit ${FIELDS.map((name) => field(commit, name)).join('  ')}`.trimEnd());
    for (const [name, heading] of Object.entries(RUN_FIELDS)) {
      const value = runField(commit, name);
      if (value !== '') yield printable(`  ${heading.toLowerCase()}: ${value}`);
    }
    for (const change of childrenNamed(commit, 'change')) yield* changeLines(change);
  }
}
