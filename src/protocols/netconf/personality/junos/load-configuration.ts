import {
  attributeOf,
  childNamed,
  quoted,
  type Paced,
  type XmlElement,
} from '../../../../base/index.js';
import { readEdit } from '../../../../codec/index.js';
import { refusalsIn, type Edit, type NetconfError } from '../../../../data/index.js';
import { invalidParameter } from '../../../../device/index.js';
import type { Schema } from '../../../../models/yang/index.js';
import { BASE } from '../../namespaces.js';
import { changed, holding, operationOf } from '../../wire/elements.js';
import type { Exchange, Handler } from '../exchange.js';
import { isMissingNode, missingNodeReply } from '../missing-nodes.js';
import { withNamespaces } from '../qualify.js';
import { commitBefore } from '../roll-back-last.js';
import { editXml, setCommandsIn, type Statement, statementsIn } from './read-text.js';

const ACTIONS = ['merge', 'replace', 'set', 'override', 'update'];

/** One edit for each statement, so that a later one can undo an earlier one. */
function* editsOf(
  statements: Iterable<Statement>,
  schema: Schema,
  replacesAll: boolean,
  skipped: NetconfError[],
): Paced<Edit[]> {
  const edits = replacesAll
    ? [yield* readEdit(holding(''), schema, { defaultOperation: 'replace' })]
    : [];
  for (const statement of statements) {
    const config = holding(editXml(statement, schema.root));
    // A delete must not create the entries that lead to its node.
    const isDelete = statement.verb === 'delete';
    const edit = yield* readEdit(config, schema, { defaultOperation: isDelete ? 'none' : 'merge' });
    edits.push(isDelete ? unlessMissing(edit, skipped) : edit);
    yield;
  }
  return edits;
}

function unlessMissing(edit: Edit, skipped: NetconfError[]): Edit {
  return {
    top: edit.top,
    *applyTo(root) {
      try {
        return yield* edit.applyTo(root);
      } catch (error) {
        const refusals = refusalsIn(error);
        if (!refusals?.every(isMissingNode)) throw error;
        skipped.push(...refusals);
        return { root, errors: [] };
      }
    },
  };
}

async function loadText(
  statements: Iterable<Statement>,
  replacesAll: boolean,
  { session }: Exchange,
) {
  const { schema, heap } = session.server.device;
  const skipped: NetconfError[] = [];
  await session.onDevice.request('edit-config', async (request) => {
    const edits = await heap.run(editsOf(statements, schema, replacesAll, skipped));
    if (edits.length > 0) await request.edit('candidate', edits);
  });
  return missingNodeReply(skipped, session.server);
}

function loadXml(input: XmlElement, replacesAll: boolean, { session, perform }: Exchange) {
  const holder = changed(input, { name: 'config', namespace: BASE, attributes: [] });
  const operation = `<default-operation>${replacesAll ? 'replace' : 'merge'}</default-operation>`;
  const edit = `<edit-config><target><candidate/></target>${operation}</edit-config>`;
  return perform(operationOf(edit, withNamespaces(holder, session.server.device.schema.root)));
}

async function loadRollback(steps: string, { session, perform }: Exchange) {
  if (steps === '0') return perform(operationOf('<discard-changes/>'));
  const asOf = await commitBefore(steps, session);
  await session.onDevice.request('copy-config', async (request) => {
    const past = await request.read({ datastore: 'running', asOf, defaults: 'as-stored' });
    await request.copy(past.root, 'candidate');
  });
  return undefined;
}

export const loadConfiguration: Handler = async (input, exchange) => {
  const steps = attributeOf(input, 'rollback');
  if (steps !== undefined) return loadRollback(steps, exchange);
  const action = attributeOf(input, 'action') ?? 'merge';
  if (!ACTIONS.includes(action)) {
    throw invalidParameter(`the action is one of ${ACTIONS.join(', ')}, not ${quoted(action)}`);
  }
  const replacesAll = action === 'override' || action === 'update';
  const [commands, text] = ['set', 'text'].map((form) =>
    childNamed(input, `configuration-${form}`),
  );
  if (commands) return loadText(setCommandsIn(commands.text), replacesAll, exchange);
  if (text) return loadText(statementsIn(text.text), replacesAll, exchange);
  if (childNamed(input, 'configuration')) return loadXml(input, replacesAll, exchange);
  throw invalidParameter(
    'load-configuration takes <configuration>, <configuration-text> or <configuration-set>',
  );
};
