import type { Definitions } from '../definitions/definitions.js';
import { errorTextOf } from '../definitions/error-text.js';
import { joined, memo, NONE } from '../../../base/index.js';
import type { DataSchema, Extension, Module, Must, When } from '../schema.js';
import { all, argumentOf, first, positionOf, type Statement } from '../syntax/statement.js';
import { describe, type Node } from '../tree/node.js';
import type { Place } from './place.js';

/** What a `uses` or `augment` passes on to its nodes. */
interface Passed {
  /** Undefined if there is one that does not compile. */
  readonly when: readonly When[] | undefined;
  readonly extensions: readonly Extension[];
  readonly status: string | undefined;
}

const NOTHING_PASSED: Passed = { when: NONE, extensions: NONE, status: undefined };

/** Reads the properties that nodes of several kinds have. */
export class Traits {
  readonly #passed = new Map<Module, Map<Statement, Passed>>();

  constructor(private readonly definitions: Definitions) {}

  /** `place`, with what `node` and the statements that placed it add to it. */
  of(node: Node, place: Place): Place {
    const { keyword, module, properties } = node;
    const isData = keyword !== 'choice' && keyword !== 'case';
    const own = this.definitions.extensions.among(properties);
    let { when, lostWhen, status } = place;
    let extensions = joined(isData ? own : own.filter(isAccessRule), place.extensions);
    for (const statement of node.placedBy) {
      const passed = this.#passedBy(statement, module);
      when = joined(when, passed.when ?? NONE);
      lostWhen ||= !passed.when;
      extensions = joined(extensions, passed.extensions);
      status = laterStatus(status, passed.status);
    }
    const ownWhen = this.#when(properties, module, isData ? 'self' : 'parent');
    when = joined(when, ownWhen ?? NONE);
    lostWhen ||= !ownWhen;
    status = laterStatus(status, argumentOf(properties, 'status'));
    const config = this.#config(node, place);
    const isSame = when === place.when && !lostWhen && extensions === place.extensions;
    if (isSame && status === place.status && config === place.config) return place;
    return { ...place, config, status, when, lostWhen, extensions };
  }

  named(node: Node, { parent, status, extensions }: Place) {
    const { name, module, statement } = node;
    const [ifFeatures, position] = [ifFeaturesOf(node), positionOf(statement)];
    return { name, module, parent, status, extensions, ifFeatures, position };
  }

  /** The fields of every data node. */
  data<Kind extends DataSchema['kind']>(kind: Kind, node: Node, place: Place) {
    const { name, module, statement } = node;
    const { parent, status, extensions, config, when, lostWhen, within } = place;
    const [position, must] = [positionOf(statement), this.must(node)];
    return {
      kind,
      name,
      module,
      parent,
      status,
      extensions,
      ifFeatures: ifFeaturesOf(node),
      position,
      slot: 0,
      config,
      when,
      lostWhen,
      must,
      within,
    };
  }

  must({ properties, module }: Node): readonly Must[] {
    if (!first(properties, 'must')) return NONE;
    return all(properties, 'must').flatMap((statement) => {
      const xpath = this.definitions.xpaths.compile(statement, module);
      return xpath ? { xpath, ...errorTextOf(statement) } : [];
    });
  }

  repeats(node: Node) {
    const { properties } = node;
    const max = argumentOf(properties, 'max-elements') ?? 'unbounded';
    const minElements = Number(argumentOf(properties, 'min-elements') ?? 0);
    const maxElements = max === 'unbounded' ? Infinity : Number(max);
    if (minElements > maxElements) {
      const message = `${describe(node)} has min-elements ${minElements}, above its max-elements ${max}`;
      this.definitions.problems.error(node.statement, message);
    }
    return {
      userOrdered: argumentOf(properties, 'ordered-by') === 'user',
      minElements: minElements > maxElements ? 0 : minElements,
      maxElements,
    };
  }

  #config(node: Node, place: Place): boolean {
    const statement = place.inMessage ? undefined : first(node.properties, 'config');
    if (statement?.argument === 'true' && !place.config) {
      const message = `${describe(node)} cannot be config true inside a node that is config false`;
      this.definitions.problems.error(statement, message, 'nothing');
    }
    return place.config && statement?.argument !== 'false';
  }

  #when(
    statements: readonly Statement[],
    module: Module,
    context: When['context'],
  ): Passed['when'] {
    const statement = first(statements, 'when');
    if (!statement) return NONE;
    const xpath = this.definitions.xpaths.compile(statement, module);
    return xpath && [{ xpath, context }];
  }

  #passedBy(statement: Statement, module: Module): Passed {
    if (statement.children.length === 0) return NOTHING_PASSED;
    const inModule = memo(this.#passed, module, () => new Map<Statement, Passed>());
    return memo(inModule, statement, ({ children }) => ({
      when: this.#when(children, module, 'parent'),
      extensions: this.definitions.extensions.among(children).filter(isAccessRule),
      status: argumentOf(children, 'status'),
    }));
  }
}

/** `default-deny-all` on a choice, case, uses or augment guards the data nodes in it. */
function isAccessRule({ module }: Extension): boolean {
  return module === 'ietf-netconf-acm';
}

function laterStatus(status: Place['status'], written: string | undefined): Place['status'] {
  if (written === 'obsolete') return written;
  return written === 'deprecated' && status === 'current' ? written : status;
}

const isIfFeature = ({ keyword }: Statement): boolean => keyword === 'if-feature';

export function ifFeaturesOf({ properties, placedBy }: Node): readonly string[] {
  const hasAny =
    properties.some(isIfFeature) || placedBy.some((it) => it.children.some(isIfFeature));
  if (!hasAny) return NONE;
  const statements = [...properties, ...placedBy.flatMap(({ children }) => children)];
  return [...new Set(statements.filter(isIfFeature).map(({ argument }) => argument))];
}

export function saysMandatory({ properties }: Node): boolean {
  return argumentOf(properties, 'mandatory') === 'true';
}
