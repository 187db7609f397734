import { attributeOf, escapeText, quoted } from '../../../../base/index.js';
import { writeDataBytes } from '../../../../codec/index.js';
import { isEmpty } from '../../../../data/index.js';
import { invalidParameter, type Query } from '../../../../device/index.js';
import { around, type Reply } from '../../wire/reply.js';
import type { Handler } from '../exchange.js';
import { hasConfigurationNode, withNamespaces } from '../qualify.js';
import { commitBefore } from '../roll-back-last.js';
import { configurationLines, differenceLines } from './write-text.js';

const LINES_PER_PIECE = 500;

function* inPieces(lines: Iterable<string>): Iterable<string> {
  const piece: string[] = [];
  for (const line of lines) {
    if (piece.push(`${escapeText(line)}\n`) === LINES_PER_PIECE) yield piece.splice(0).join('');
  }
  if (piece.length > 0) yield piece.join('');
}

function textReply(names: readonly string[], lines: Iterable<string>): Reply {
  const start = names.map((name) => `<${name}>`).join('');
  const end = names
    .map((name) => `</${name}>`)
    .reverse()
    .join('');
  return { kind: 'xml', content: around(`${start}\n`, inPieces(lines), end) };
}

/** It is a `get-config` to access control and to scripted faults. */
export const getConfiguration: Handler = async (input, { session }) => {
  const { schema, select } = session.server.device;
  const format = attributeOf(input, 'format') ?? 'xml';
  const filter = withNamespaces(input, schema.root);
  const [hasFilter] = filter.children;
  const read = (query: Query) =>
    session.onDevice.request('get-config', async (request) => {
      return (await request.read({ ...query, select: hasFilter && select.subtree(filter) })).root;
    });
  const isCommitted = attributeOf(input, 'database') === 'committed';
  const root = await read({ datastore: isCommitted ? 'running' : 'candidate' });
  if (attributeOf(input, 'compare') !== undefined) {
    const steps = attributeOf(input, 'rollback') ?? '0';
    const asOf = steps === '0' ? undefined : await commitBefore(steps, session);
    const lines = differenceLines(await read({ datastore: 'running', asOf }), root);
    return textReply(['configuration-information', 'configuration-output'], lines);
  }
  if (format === 'text' || format === 'set') {
    return textReply([`configuration-${format}`], configurationLines(root, format));
  }
  if (format !== 'xml')
    throw invalidParameter(`the format is xml, text or set, not ${quoted(format)}`);
  const data = writeDataBytes(root, schema);
  const isWrapped = hasConfigurationNode(schema.root) && !isEmpty(root);
  return {
    kind: 'xml',
    content: isWrapped ? data : around('<configuration>', data, '</configuration>'),
  };
};
