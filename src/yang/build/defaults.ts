import type { Definitions } from '../definitions/definitions.js';
import { isComplete } from '../definitions/type-template.js';
import { memo } from '../memo.js';
import type { LeafListSchema, LeafSchema, Schema, YangType } from '../schema.js';
import { all, type Statement } from '../syntax/statement.js';
import { describe, type Node } from '../tree/node.js';
import { parseValue } from '../values/parse-value.js';
import { ValueError } from '../values/value-error.js';

/** Works out canonical default values (RFC 7950 7.3.4, 7.6.1 and 7.7.2). */
export class Defaults {
  readonly #values = new Map<YangType, Map<Statement, string | undefined>>();

  constructor(
    private readonly schema: Schema,
    private readonly definitions: Definitions,
  ) {}

  ofLeaf(node: Node, leaf: LeafSchema): string | undefined {
    if (leaf.isKey) return undefined;
    const [statement, second] = this.#statements(node, leaf.mandatory ? 'is mandatory' : undefined);
    if (second) this.definitions.problems.error(second, `${describe(node)} takes only one default`);
    return statement && this.#parse(statement, leaf.type, describe(node));
  }

  ofLeafList(node: Node, { type, config, minElements }: LeafListSchema): string[] {
    const { modules, problems } = this.definitions;
    const inherits = modules.scopeOf(node.statement).yangVersion === '1.1';
    if (!inherits && all(node.properties, 'default').length === 0) return [];
    const seen = new Set<string>();
    return this.#statements(node, minElements > 0 ? 'has min-elements' : undefined).flatMap(
      (statement) => {
        const value = this.#parse(statement, type, describe(node));
        if (value === undefined) return [];
        if (config && seen.has(value))
          problems.error(statement, `${describe(node)} has this default twice`);
        seen.add(value);
        return value;
      },
    );
  }

  checkTypedef(typedef: Statement): void {
    const compiled = this.definitions.types.typedef(typedef);
    if (compiled?.default && isComplete(compiled.template)) {
      this.#parse(compiled.default, compiled.template, `typedef ${typedef.argument}`);
    }
  }

  /** The node's own `default` statements, or else its type's. */
  #statements(node: Node, whyNone: string | undefined): Statement[] {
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

  #parse(statement: Statement, type: YangType, owner: string): string | undefined {
    const { modules, xpaths, problems } = this.definitions;
    const scope = modules.scopeOf(statement);
    const moduleOf = (prefix: string) =>
      prefix === '' ? modules.served(scope.owner).module : xpaths.prefixesOf(scope).get(prefix);
    const ofType = memo(this.#values, type, () => new Map<Statement, string | undefined>());
    try {
      if (type.kind === 'empty') throw new ValueError('type empty has no value');
      return memo(ofType, statement, () =>
        parseValue(type, statement.argument, { schema: this.schema, moduleOf, notation: 'yang' }),
      );
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      problems.error(statement, `the default does not fit ${owner}: ${error.message}`);
      return undefined;
    }
  }
}
