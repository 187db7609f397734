import { NONE } from '../../../base/index.js';
import type { Definitions } from '../definitions/definitions.js';
import { namesIn } from '../definitions/leafref-path.js';
import type { LinkedModule } from '../modules/linked-module.js';
import { all, argumentOf, first, splitName, type Statement } from '../syntax/statement.js';
import { deviate } from './deviate.js';
import { Expander, shallowestFirst } from './expander.js';
import { stepsOf, targetToChange } from './find-target.js';
import { leafrefsBelow } from './leafrefs-below.js';
import { childrenOf, describe, emptyParent, isMandatory, isNode } from './node.js';
import type { Node, Parent } from './node.js';

/**
 * The nodes of the given modules, with augments and deviations applied. A module is implemented
 * as well when an augment, deviation or leafref names its nodes (RFC 7950 5.6.5).
 */
export class SchemaTree {
  readonly root = emptyParent('the top level', 'the top level');
  readonly implemented = new Set<LinkedModule>();
  /** The modules that leafrefs have added, round by round. */
  readonly referenced: (readonly string[])[] = [];
  readonly #expander: Expander;

  /** `known` is what {@link referenced} came to for the same modules, which saves finding it. */
  constructor(
    private readonly definitions: Definitions,
    known?: readonly (readonly string[])[],
  ) {
    this.#expander = new Expander(definitions);
    for (let wanted = new Set(definitions.modules.given); wanted.size > 0;) {
      this.#implement(wanted);
      const names = known ? (known[this.referenced.length] ?? []) : this.#leafrefTargets();
      this.referenced.push(names);
      wanted = new Set(names.flatMap((name) => definitions.modules.named.get(name) ?? []));
    }
  }

  /** Expands nodes that are not served and groupings that nothing uses, for their errors. */
  checkUnused(unserved: Iterable<Node>, groupings: readonly Statement[]): void {
    const seen = new Set<Statement>();
    const expandAll = (parent: Parent): void => {
      if (isNode(parent) && !parent.isChanged && seen.size === seen.add(parent.statement).size)
        return;
      for (const child of childrenOf(parent)) expandAll(child);
    };
    for (const node of unserved) expandAll(node);
    for (const grouping of groupings) {
      if (this.#expander.usedGroupings.has(grouping)) continue;
      const { module } = this.definitions.modules.scopeOf(grouping).owner;
      const parent = emptyParent('grouping', grouping.argument);
      this.#expander.expandGrouping(grouping, { parent, module, placedBy: NONE, groupings: NONE });
      expandAll(parent);
    }
  }

  #leafrefTargets(): string[] {
    const wanted = new Set<LinkedModule>();
    for (const { statement, path } of leafrefsBelow(this.root, this.definitions)) {
      for (const name of namesIn(path)) this.#want(statement, name, wanted);
    }
    return [...wanted].map(({ module }) => module.name);
  }

  #implement(wanted: Set<LinkedModule>): void {
    const changes: Statement[] = [];
    for (const linked of wanted) {
      const { module, body } = linked;
      module.implemented = true;
      this.implemented.add(linked);
      this.#expander.expand(body, { parent: this.root, module, placedBy: NONE, groupings: NONE });
      for (const change of [...all(body, 'augment'), ...all(body, 'deviation')]) {
        const steps = stepsOf(change.argument);
        if (steps.some((step) => this.#isExcluded(change, step))) continue;
        for (const step of steps) this.#want(change, step, wanted);
        changes.push(change);
      }
    }
    for (const augment of shallowestFirst(all(changes, 'augment'))) this.#augment(augment);
    for (const deviation of all(changes, 'deviation')) this.#deviate(deviation);
  }

  #isExcluded(statement: Statement, name: string): boolean {
    const { modules } = this.definitions;
    const named = modules.scopeOf(statement).prefixes.get(splitName(name)[0]);
    return named !== undefined && modules.isExcluded(named);
  }

  #want(statement: Statement, name: string, wanted: Set<LinkedModule>): void {
    const { modules } = this.definitions;
    const named = modules.scopeOf(statement).prefixes.get(splitName(name)[0]);
    if (!named || modules.isExcluded(named)) return;
    if (!this.implemented.has(modules.served(named))) wanted.add(modules.served(named));
  }

  #augment(augment: Statement): void {
    const { modules, problems } = this.definitions;
    const { owner, yangVersion } = modules.scopeOf(augment);
    const { module } = owner;
    const target = targetToChange({ parent: this.root, module }, augment, this.definitions);
    if (!target) return;
    const nodes = this.#expander.augment(target, augment, { module, groupings: NONE });

    // Clients that do not know the augmenting module must still be able to write (RFC 7950 7.17).
    // A lenient device sees to that by asking for the node only where its module is in use.
    if (target.module === module || problems.isLenient || !holdsConfig(target)) return;
    const hasWhen = first(augment.children, 'when') !== undefined;
    if (hasWhen && yangVersion === '1.1') return;
    for (const node of nodes.filter((each) => isMandatory(each, true))) {
      const remedy =
        yangVersion === '1.1' ? 'give the augment a when' : 'put it in a presence container';
      const message = `${describe(node)} is mandatory, so it cannot be added to ${target.module.name}; make it optional, or ${remedy}`;
      if (hasWhen) problems.warning(node.statement, message);
      else problems.error(node.statement, message);
    }
  }

  #deviate(deviation: Statement): void {
    const { modules, problems } = this.definitions;
    const { owner } = modules.scopeOf(deviation);
    const { module } = owner;
    const target = targetToChange({ parent: this.root, module }, deviation, this.definitions);
    if (!target) return;
    const deviated = modules.named.get(target.module.name);
    if (deviated && modules.isKept(deviated) && !modules.isKept(owner)) {
      const message = `the server itself implements ${target.module.name}, so it cannot be deviated`;
      problems.error(deviation, message, 'deviation');
      return;
    }
    deviate(target, deviation, problems);
    if (deviated && deviated !== owner && !deviated.module.deviatedBy.includes(module.name)) {
      deviated.module.deviatedBy = [...deviated.module.deviatedBy, module.name];
    }
  }
}

function holdsConfig(node: Parent): boolean {
  if (!isNode(node)) return true;
  if (['input', 'output', 'notification'].includes(node.keyword)) return false;
  return argumentOf(node.properties, 'config') !== 'false' && holdsConfig(node.parent);
}
