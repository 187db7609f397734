// Checks a plug-in's paths against the schema, so that a slip shows at start.
import { messageOf } from '../../base/index.js';
import type { DataSchema, ListSchema, OperationSchema, Schema } from '../../models/yang/index.js';
import type * as api from './api.js';
import { refusal } from './definition-of.js';
import { DATA_KINDS, type NamedNode, type Route, SchemaPaths } from './schema-paths.js';
import type { BranchNode } from './views/changed-nodes.js';

export interface Declared<Target extends NamedNode, Value> {
  readonly route: Route<Target>;
  readonly value: Value;
}

export interface Table {
  readonly definition: api.DerivedTable;
  readonly from: Route<ListSchema>;
}

/** What a plug-in declares for the nodes that are served. */
export interface Declarations {
  readonly definition: api.PluginDefinition;
  readonly paths: SchemaPaths;
  /** None is below another. */
  readonly subscriptions: readonly Route<DataSchema>[];
  readonly indexes: readonly Declared<ListSchema, api.IndexDefinition>[];
  readonly rules: readonly Declared<BranchNode, api.Rule[]>[];
  readonly derive: readonly Declared<DataSchema, api.DerivedNode>[];
  readonly tables: readonly Declared<ListSchema, Table>[];
  readonly state: readonly Declared<DataSchema, api.StateSupplier>[];
  readonly entryState: readonly Declared<ListSchema, api.EntryStateSupplier>[];
  readonly watch: readonly Declared<DataSchema, api.StateWatcher>[];
  readonly rpcs: readonly Declared<OperationSchema, api.RpcHandler>[];
}

/** Throws an `InputError` that lists every mistake. */
export function declarationsOf(definition: api.PluginDefinition, schema: Schema): Declarations {
  const checker = new Checker(new SchemaPaths(schema, definition.optionalModules));
  const declarations = checker.declarationsOf(definition, schema);
  if (checker.problems.length > 0) throw refusal(definition.name, checker.problems);
  return declarations;
}

function expect(holds: boolean, problem: string): void {
  if (!holds) throw new Error(problem);
}

class Checker {
  readonly problems: string[] = [];

  constructor(private readonly paths: SchemaPaths) {}

  declarationsOf(definition: api.PluginDefinition, schema: Schema): Declarations {
    const { subscribe, indexes = [], rules = [] } = definition;
    const {
      derive = {},
      tables = {},
      state = {},
      entryState = {},
      watch = {},
      rpcs = {},
    } = definition;
    const topLevel = schema.root.children.filter((node) => node.config);
    return {
      definition,
      paths: this.paths,
      subscriptions: subscribe
        ? outermost(this.each('subscribe', subscribe, (path) => this.configured(path, DATA_KINDS)))
        : topLevel.map((target) => ({ through: [], crossesList: false, target })),
      indexes: this.each('indexes', indexes, (index) => this.index(index)),
      rules: byTarget(this.each('rules', rules, (rule) => this.rule(rule))),
      derive: this.each('derive', Object.entries(derive), (entry) => this.derived(...entry)),
      tables: this.each('tables', Object.entries(tables), (entry) => this.table(...entry)),
      state: this.each('state', Object.entries(state), (entry) => this.supplier(...entry)),
      entryState: this.each('entryState', Object.entries(entryState), ([path, supply]) =>
        declared(this.paths.route(path, ['list']), supply, path),
      ),
      watch: this.each('watch', Object.entries(watch), ([path, watcher]) =>
        declared(this.paths.route(path, DATA_KINDS), watcher, path),
      ),
      rpcs: this.each('rpcs', Object.entries(rpcs), ([path, handler]) =>
        declared(this.paths.route(path, ['operation']), handler, path),
      ),
    };
  }

  private each<T, R>(section: string, items: readonly T[], check: (item: T) => R | undefined): R[] {
    return items.flatMap((item) => {
      try {
        return check(item) ?? [];
      } catch (thrown) {
        this.problems.push(`${section}: ${messageOf(thrown)}`);
        return [];
      }
    });
  }

  /** In an optional module, a node of the other nature counts as missing: deviations can turn it. */
  private ofNature<K extends DataSchema['kind']>(
    path: string,
    kinds: readonly K[],
    config: boolean,
    problem: string,
  ) {
    const route = this.paths.route(path, kinds);
    if (!route || route.target.config === config) return route;
    expect(this.paths.optionalModules.includes(route.target.module.name), `${path} is ${problem}`);
    return undefined;
  }

  private configured<K extends DataSchema['kind']>(path: string, kinds: readonly K[]) {
    return this.ofNature(path, kinds, true, 'state, not configuration');
  }

  private derivable<K extends DataSchema['kind']>(path: string, kinds: readonly K[]) {
    return this.ofNature(path, kinds, false, 'configuration; only state can be derived');
  }

  private index(index: api.IndexDefinition) {
    expect(typeof index.key === 'function', 'an index is { list, key(row) }');
    const route = this.configured(index.list, ['list']);
    return route && { route, value: index };
  }

  private rule(rule: api.Rule) {
    expect(typeof rule.check === 'function', 'a rule is { on, check(change, transaction) }');
    const route = this.configured(rule.on, ['list', 'container']);
    return route && { route, value: rule };
  }

  private derived(path: string, compute: api.DerivedNode) {
    const route = this.derivable(path, DATA_KINDS);
    const isKey = route?.target.kind === 'leaf' && route.target.isKey;
    expect(!isKey, `${path} is a key; derive its list with tables`);
    return declared(route, compute, path);
  }

  private table(path: string, definition: api.DerivedTable) {
    expect(typeof definition.row === 'function', `${path} must be given { from, row(source) }`);
    const route = this.derivable(path, ['list']);
    const from = this.configured(definition.from, ['list']);
    if (!route || !from) return undefined;
    expect(!route.crossesList, `${path} is inside a list; supply the outer list with state`);
    expect(route.target.keys.length > 0, `${path} has no keys; supply it with state`);
    return { route, value: { definition, from } };
  }

  private supplier(path: string, supply: api.StateSupplier) {
    const route = this.paths.route(path, DATA_KINDS);
    expect(
      !route?.crossesList,
      `${path} is inside a list; use entryState or derive, or supply that list`,
    );
    return declared(route, supply, path);
  }
}

function declared<T extends NamedNode, V>(route: Route<T> | undefined, value: V, path: string) {
  expect(typeof value === 'function', `${path} must be given a function`);
  return route && { route, value };
}

function outermost(routes: readonly Route<DataSchema>[]): Route<DataSchema>[] {
  const distinct = new Map(routes.map((route) => [route.target, route]));
  return [...distinct.values()].filter(({ through }) => !through.some((up) => distinct.has(up)));
}

function byTarget<T extends NamedNode, V>(items: readonly Declared<T, V>[]): Declared<T, V[]>[] {
  const groups = new Map<T, Declared<T, V[]>>();
  for (const { route, value } of items) {
    groups.set(route.target, { route, value: [...(groups.get(route.target)?.value ?? []), value] });
  }
  return [...groups.values()];
}
