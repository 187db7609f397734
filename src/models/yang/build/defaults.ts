import type { Definitions } from '../definitions/definitions.js';
import { isComplete } from '../definitions/type-template.js';
import { memo } from '../../../base/index.js';
import type { LeafListSchema, LeafSchema, Schema, YangType } from '../schema.js';
import { all, type Statement } from '../syntax/statement.js';
import { describe, type Node } from '../tree/node.js';
import { alternativesOf } from '../values/alternatives.js';
import { readInstancePath } from '../values/instance-path.js';
import type { NameResolver } from '../values/name-resolver.js';
import { parseStoredValue } from '../values/parse-value.js';
import { ValueError } from '../values/value-error.js';
import type { OpenLeaf } from './place.js';

/** Works out canonical default values (RFC 7950 7.3.4, 7.6.1 and 7.7.2). */
export class Defaults {
  readonly #values = new Map<YangType, Map<Statement, string | ValueError>>();
  #bindQueued: (() => void) | undefined;

  constructor(
    private readonly schema: Schema,
    private readonly definitions: Definitions,
  ) {}

  /** `bindQueued` gives their types to the leaves that an instance-identifier has just reached. */
  assign(leaf: OpenLeaf, node: Node, bindQueued: () => void): void {
    this.#bindQueued = bindQueued;
    if (leaf.kind === 'leaf') leaf.default = this.#ofLeaf(node, leaf);
    else leaf.defaults = this.#ofLeafList(node, leaf);
    this.#bindQueued = undefined;
  }

  #ofLeaf(node: Node, leaf: LeafSchema): string | undefined {
    if (leaf.isKey) return undefined;
    const [statement, second] = this.#statements(node, leaf.mandatory ? 'is mandatory' : undefined);
    if (second) this.definitions.problems.error(second, `${describe(node)} takes only one default`);
    return statement && this.#parse(statement, leaf.type, node);
  }

  #ofLeafList(node: Node, { type, config, minElements }: LeafListSchema): string[] {
    const { modules, problems } = this.definitions;
    const inherits = modules.scopeOf(node.statement).yangVersion === '1.1';
    if (!inherits && all(node.properties, 'default').length === 0) return [];
    const seen = new Set<string>();
    return this.#statements(node, minElements > 0 ? 'has min-elements' : undefined).flatMap(
      (statement) => {
        const value = this.#parse(statement, type, node);
        if (value === undefined) return [];
        if (config && seen.has(value)) {
          problems.error(statement, `${describe(node)} has this default twice`, 'nothing');
          return [];
        }
        seen.add(value);
        return value;
      },
    );
  }

  /** Only a warning, since it does no harm until a leaf inherits it. */
  checkTypedef(typedef: Statement): void {
    const { types, problems } = this.definitions;
    const compiled = types.typedef(typedef);
    if (!compiled?.default || !isComplete(compiled.template)) return;
    const value = this.#valueOf(compiled.default, compiled.template);
    if (value instanceof ValueError)
      problems.warning(compiled.default, misfit(`typedef ${typedef.argument}`, value));
  }

  /** The node's own `default` statements, or else its type's. */
  #statements(node: Node, whyNone: string | undefined): readonly Statement[] {
    const { types, problems } = this.definitions;
    const own = all(node.properties, 'default');
    if (whyNone !== undefined) {
      if (own[0])
        problems.error(own[0], `${describe(node)} ${whyNone}, so it cannot have a default`);
      return [];
    }
    const inherited = types.among(node.properties)?.default;
    return own.length === 0 && inherited ? [inherited] : own;
  }

  #parse(statement: Statement, type: YangType, node: Node): string | undefined {
    const ofType = memo(this.#values, type, () => new Map<Statement, string | ValueError>());
    const value = memo(ofType, statement, () => this.#valueOf(statement, type));
    if (typeof value === 'string') return value;
    this.definitions.problems.error(statement, misfit(describe(node), value));
    return undefined;
  }

  #valueOf(statement: Statement, type: YangType): string | ValueError {
    if (type.kind === 'empty') return new ValueError('type empty has no value');
    const { modules, xpaths, problems } = this.definitions;
    const scope = modules.scopeOf(statement);
    const moduleOf = (prefix: string) =>
      prefix === '' ? modules.served(scope.owner).module : xpaths.prefixesOf(scope).get(prefix);
    try {
      const names = { schema: this.schema, moduleOf, notation: 'yang' } as const;
      if (alternativesOf(type).some(({ kind }) => kind === 'instance-identifier')) {
        this.#bindKeysIn(statement.argument, names);
      }
      return parseStoredValue(type, statement.argument, names, (reason) =>
        problems.warning(statement, `the default ${reason}`),
      );
    } catch (error) {
      if (error instanceof ValueError) return error;
      throw error;
    }
  }

  /** Follows an instance-identifier once without judging it, so that its keys have their types. */
  #bindKeysIn(text: string, names: NameResolver): void {
    try {
      readInstancePath(text, names, (_type, value) => value);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
    }
    this.#bindQueued?.();
  }
}

function misfit(owner: string, { message }: ValueError): string {
  return `the default does not fit ${owner}: ${message}`;
}
