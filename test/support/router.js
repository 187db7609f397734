// The built-in rules over a configuration in memory, with no server around them.
import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { refusalsIn } from '../../dist/data/refusal.js';
import { emptyRoot, keysOf, nodeAt, withNodeAt } from '../../dist/data/nodes.js';
import { Validator } from '../../dist/data/validate/validator.js';
import { mplsPlugin } from '../../dist/plugins/mpls/mpls-plugin.js';
import { PluginHost } from '../../dist/device/plugin/plugin-host.js';
import { rowRules } from '../../dist/plugins/rows/row-rules.js';
import { SILENT_LOG } from '../../dist/base/util/log.js';
import { runNow } from '../../dist/base/work/work.js';
import { nodesIn } from './mibs.js';

const nodesByName = new WeakMap();
const pathTo = (schema) => (schema.kind === 'root' ? [] : [...pathTo(schema.parent), { schema }]);

/** A step of an edit. `name` is a list, whose row is merged with `values`, or a scalar. */
export const put = (name, values) => ({ name, values });
export const remove = ({ name, values }) => ({ name, values, removes: true });

export class Router {
  /** As `[name, content]`. */
  notifications = [];

  /** `plugins` run after the built-in ones. */
  constructor(schema, plugins = []) {
    if (!nodesByName.has(schema)) {
      nodesByName.set(
        schema,
        new Map(
          nodesIn(schema.root)
            .map((node) => [node.name, node])
            .reverse(),
        ),
      );
    }
    this.schema = schema;
    this.running = emptyRoot(schema);
    this.validator = new Validator(schema);
    this.failures = [];
    this.host = new PluginHost({
      schema,
      deviceName: 'r1',
      builtIn: [rowRules(), mplsPlugin(), ...plugins],
      notify: ({ content }) =>
        this.notifications.push([content.schema.name, branchToJson(content)]),
      log: { ...SILENT_LOG, error: (message) => this.failures.push(message) },
    });
  }

  edited(steps) {
    return steps.flat(Infinity).reduce((root, { name, values, removes }) => {
      const schema = nodesByName.get(this.schema).get(name);
      if (schema.kind === 'leaf')
        return withNodeAt(root, pathTo(schema), removes ? undefined : String(values));
      const keys = keysOf(branchFromJson(schema, values, this.schema));
      const path = [...pathTo(schema.parent), { schema, keys }];
      const present = nodeAt(root, path);
      const merged = { ...(present && branchToJson(present)), ...values };
      return withNodeAt(
        root,
        path,
        removes ? undefined : branchFromJson(schema, merged, this.schema),
      );
    }, this.running);
  }

  /** Commits the steps, or gives the errors that they are refused with. */
  edit(...steps) {
    return this.commit(this.edited(steps));
  }

  async commit(after) {
    const proposal = { id: 't', user: 'admin', before: this.running, after };
    let prepared;
    try {
      runNow(this.validator.validate(this.running, after));
      await this.host.validate(proposal);
      prepared = await this.host.prepare(proposal);
    } catch (thrown) {
      return refusalsIn(thrown) ?? Promise.reject(thrown);
    }
    await prepared.commit();
    this.running = after;
    this.requireNoFailure();
    return [];
  }

  /** All configuration and state. */
  async state() {
    const json = branchToJson(await this.host.state(this.running));
    this.requireNoFailure();
    return json;
  }

  /** Every value that a leaf has, in the order of its rows. */
  async valuesOf(name) {
    const found = [];
    JSON.stringify(
      await this.state(),
      (key, value) => (key.split(':').pop() === name && found.push(value), value),
    );
    return found;
  }

  requireNoFailure() {
    if (this.failures.length > 0) throw new Error(this.failures.join('\n'));
  }
}
