import type { Definitions } from '../definitions/definitions.js';
import { namesIn } from '../definitions/leafref-path.js';
import { leafrefsIn } from '../definitions/type-template.js';
import type { LinkedModule } from '../modules/linked-module.js';
import { all, argumentOf, first, splitName, type Statement } from '../syntax/statement.js';
import { deviate } from './deviate.js';
import { Expander, shallowestFirst } from './expander.js';
import { findTarget, stepsOf } from './find-target.js';
import {
  childrenOf,
  describe,
  emptyParent,
  isMandatory,
  isServed,
  type Node,
  type Parent,
} from './node.js';

/**
 * The nodes of the given modules, with augments and deviations applied. A module is implemented
 * as well when an augment, deviation or leafref names its nodes (RFC 7950 5.6.5).
 */
export class SchemaTree {
  readonly root = emptyParent('the top level', 'the top level');
  readonly implemented = new Set<LinkedModule>();
  readonly #expander: Expander;

  constructor(private readonly definitions: Definitions) {
    this.#expander = new Expander(definitions);
    for (let wanted = new Set(definitions.modules.given); wanted.size > 0;) {
      this.#implement(wanted);
      wanted = new Set();
      this.#wantLeafrefTargets(this.root, wanted);
    }
  }

  /** Expands the groupings that nothing uses, for the sake of their errors. */
  checkUnused(groupings: readonly Statement[]): void {
    for (const grouping of groupings) {
      if (this.#expander.usedGroupings.has(grouping)) continue;
      const { module } = this.definitions.modules.scopeOf(grouping).owner;
      const parent = emptyParent('grouping', grouping.argument);
      this.#expander.expandGrouping(grouping, { parent, module, placedBy: [] });
    }
  }

  #implement(wanted: Set<LinkedModule>): void {
    for (const linked of wanted) {
      const { module, body } = linked;
      module.implemented = true;
      this.implemented.add(linked);
      this.#expander.expand(body, { parent: this.root, module, placedBy: [] });
      for (const statement of [...all(body, 'augment'), ...all(body, 'deviation')]) {
        for (const step of stepsOf(statement.argument)) this.#want(statement, step, wanted);
      }
    }
    const body = [...wanted].flatMap((linked) => linked.body);
    for (const augment of shallowestFirst(all(body, 'augment'))) this.#augment(augment);
    for (const deviation of all(body, 'deviation')) this.#deviate(deviation);
  }

  #want(statement: Statement, name: string, wanted: Set<LinkedModule>): void {
    const { modules } = this.definitions;
    const [prefix] = splitName(name);
    const named = prefix === '' ? undefined : modules.moduleAt(statement, prefix);
    if (named && !this.implemented.has(modules.served(named))) wanted.add(modules.served(named));
  }

  #wantLeafrefTargets(parent: Parent, wanted: Set<LinkedModule>): void {
    const { features, types } = this.definitions;
    for (const node of childrenOf(parent)) {
      if (!isServed(node, features)) continue;
      this.#wantLeafrefTargets(node, wanted);
      const type = types.among(node.properties);
      for (const { statement, path } of type ? leafrefsIn(type.template) : []) {
        for (const name of namesIn(path)) this.#want(statement, name, wanted);
      }
    }
  }

  #augment(augment: Statement): void {
    const { modules, problems } = this.definitions;
    const { owner, yangVersion } = modules.scopeOf(augment);
    const { module } = owner;
    const target = findTarget({ parent: this.root, module }, augment, this.definitions);
    if (!target) return;
    const nodes = this.#expander.augment(target, augment, module);

    if (target.module === module || first(augment.children, 'when') || !holdsConfig(target)) return;
    // Clients that do not know the augmenting module must still be able to write (RFC 7950 7.17).
    for (const node of nodes.filter((each) => isMandatory(each, true))) {
      const remedy =
        yangVersion === '1.1' ? 'give the augment a when' : 'put it in a presence container';
      const message = `${describe(node)} is mandatory, so it cannot be added to ${target.module.name}; make it optional, or ${remedy}`;
      problems.error(node.statement, message);
    }
  }

  #deviate(deviation: Statement): void {
    const { modules, problems } = this.definitions;
    const { module } = modules.scopeOf(deviation).owner;
    const target = findTarget({ parent: this.root, module }, deviation, this.definitions);
    if (!target) return;
    deviate(target, deviation, problems);
    const deviated = modules.named.get(target.module.name)?.module;
    if (deviated && deviated !== module && !deviated.deviatedBy.includes(module.name)) {
      deviated.deviatedBy = [...deviated.deviatedBy, module.name];
    }
  }
}

function holdsConfig(node: Node | Parent): boolean {
  if (!('parent' in node)) return true;
  if (['input', 'output', 'notification'].includes(node.keyword)) return false;
  return argumentOf(node.properties, 'config') !== 'false' && holdsConfig(node.parent);
}
