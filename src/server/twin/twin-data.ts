// A router's data does not always obey its own models. This keeps all of it that a twin can load.
import { InputError, runNow, type XmlElement } from '../../base/index.js';
import { writeDocument, xmlDocument } from '../../codec/index.js';
import { applyEdit, emptyRoot, ErrorLog, refusalsIn, type Branch } from '../../data/index.js';
import { EVERYTHING, withMirroredState, withoutOwnState } from '../../device/hosting.js';
import type { Schema } from '../../models/yang/index.js';
import { checkConfiguration, EVERY_ERROR, withDerivedState } from '../check-configuration.js';
import { dropInvalid, type OnLoss } from '../prune/drop-invalid.js';
import { underivedState } from './underived-state.js';

/** Leaves out unknown nodes, and values that break their type. */
function readWhatFits(
  children: readonly XmlElement[],
  schema: Schema,
  purpose: 'config' | 'state',
  onLoss: OnLoss,
): Branch {
  const log = new ErrorLog({ continueOnError: true, limits: { maxErrors: Infinity } });
  const document = xmlDocument({ name: 'data', text: '', children }, schema, () => undefined);
  const rules = {
    purpose,
    withInactive: true,
    ...(purpose === 'config' && { skipsState: () => true }),
  };
  const edit = runNow(document.build(schema.root, 'merge', { rules, log }));
  for (const { details, message } of log.errors) onLoss(details.path ?? [], message);
  return runNow(applyEdit(emptyRoot(schema), edit, { withInactive: true })).root;
}

function explain(error: unknown): never {
  const [first] = refusalsIn(error) ?? [];
  throw first
    ? new InputError(`the device's models refuse its configuration: ${first.message}`)
    : error;
}

/** The texts of a twin's configuration and state, from a device's replies to get-config and get. */
export async function twinData(
  replies: { readonly config: readonly XmlElement[]; readonly all: readonly XmlElement[] },
  schema: Schema,
  onLoss: { readonly config: OnLoss; readonly state: OnLoss },
) {
  const given = readWhatFits(replies.config, schema, 'config', onLoss.config);
  const check = (root: Branch) => checkConfiguration(schema, root, EVERY_ERROR);
  const config = await dropInvalid(given, check, onLoss.config).catch(explain);
  const read = readWhatFits(replies.all, schema, 'state', (path, reason) => {
    // The reply repeats the configuration, whose bad values have been reported.
    const last = path.at(-1)?.schema;
    if (!last?.config || 'children' in last) onLoss.state(path, reason);
  });
  const derived = withMirroredState(await withDerivedState(schema, config), schema, EVERYTHING);
  const state = underivedState(withoutOwnState(read), derived) ?? emptyRoot(schema);
  return {
    config: writeDocument('config', config, schema),
    state: writeDocument('data', state, schema),
  };
}
