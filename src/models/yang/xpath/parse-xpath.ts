import { quoted, suggestion } from '../../../base/index.js';
import type { Axis, Chain, Expression, NodeTest, Step } from './expression.js';
import { AXES, NODE_TYPES } from './expression.js';
import { isFunctionName, SIGNATURES } from './signatures.js';
import { Tokens } from './tokens.js';
import { typeOf } from './type-of.js';

export { prefixesIn } from './expression.js';
export { XPathError } from './xpath-error.js';

const DEEPEST_NESTING = 64;

/** Reads XPath 1.0 with the functions of YANG. Throws an `XPathError`. */
export function parseXPath(text: string): Expression {
  const tokens = new Tokens(text);
  const expression = new Parser(tokens).expression();
  if (tokens.current.kind !== 'end') tokens.unexpected('an operator or the end');
  return expression;
}

function anyNode(axis: Axis): Step {
  return { axis, test: { kind: 'node' }, predicates: [] };
}

class Parser {
  private depth = 0;

  constructor(private readonly tokens: Tokens) {}

  expression(): Expression {
    if (++this.depth > DEEPEST_NESTING) {
      this.tokens.fail(`brackets are nested more than ${DEEPEST_NESTING} deep; use fewer`);
    }
    const expression = this.series('or', 'or', () => this.series('and', 'and', this.equality));
    this.depth--;
    return expression;
  }

  private readonly equality = (): Expression => this.chain('comparison', ['=', '!='], this.order);
  private readonly order = (): Expression =>
    this.chain('comparison', ['<', '<=', '>', '>='], this.sum);
  private readonly sum = (): Expression => this.chain('arithmetic', ['+', '-'], this.product);
  private readonly product = (): Expression =>
    this.chain('arithmetic', ['*', 'div', 'mod'], this.signed);

  private readonly signed = (): Expression => {
    let signs = 0;
    while (this.tokens.accept('-')) signs++;
    const operand = this.series('union', '|', () => this.path());
    if (operand.kind === 'union') for (const part of operand.operands) this.nodeSet(part, '"|"');
    if (signs === 0) return operand;
    return signs % 2
      ? { kind: 'negation', operand }
      : { kind: 'call', name: 'number', args: [operand] };
  };

  private series(
    kind: 'or' | 'and' | 'union',
    operator: string,
    next: () => Expression,
  ): Expression {
    const first = next();
    const operands = [first];
    while (this.tokens.accept(operator)) operands.push(next());
    return operands.length > 1 ? { kind, operands } : first;
  }

  private chain<Kind extends string, Operator extends string>(
    kind: Kind,
    operators: Operator[],
    next: () => Expression,
  ): Chain<Kind, Operator> | Expression {
    const first = next();
    const rest = [];
    for (let operator; (operator = this.tokens.accept(...operators));) {
      rest.push({ operator, operand: next() });
    }
    return rest.length > 0 ? { kind, first, rest } : first;
  }

  private path(): Expression {
    const { tokens } = this;
    if (tokens.current.text === '/' && !startsStep(tokens.peek())) {
      tokens.take();
      return { kind: 'path', from: 'root', steps: [] };
    }
    if (tokens.current.text.startsWith('/')) {
      return { kind: 'path', from: 'root', steps: this.steps([]) };
    }
    const primary = this.primary();
    if (!primary) return { kind: 'path', from: 'context', steps: this.steps([this.step()]) };
    const predicates = this.predicates();
    const from: Expression =
      predicates.length > 0
        ? { kind: 'filter', nodes: this.nodeSet(primary, '"["'), predicates }
        : primary;
    const steps = this.steps([]);
    return steps.length > 0 ? { kind: 'path', from: this.nodeSet(from, '"/"'), steps } : from;
  }

  private steps(steps: Step[]): Step[] {
    for (let slash; (slash = this.tokens.accept('/', '//'));) {
      if (slash === '//') steps.push(anyNode('descendant-or-self'));
      steps.push(this.step());
    }
    return steps;
  }

  private step(): Step {
    if (this.tokens.accept('.')) return anyNode('self');
    if (this.tokens.accept('..')) return anyNode('parent');
    return { axis: this.axis(), test: this.nodeTest(), predicates: this.predicates() };
  }

  private axis(): Axis {
    const { tokens } = this;
    if (tokens.accept('@')) return 'attribute';
    if (tokens.peek().text !== '::') return 'child';
    const { text } = tokens.current;
    const axis =
      tokens.accept(...AXES) ?? tokens.fail(`${quoted(text)} is no axis${suggestion(text, AXES)}`);
    tokens.take();
    return axis;
  }

  private nodeTest(): NodeTest {
    const { tokens } = this;
    if (tokens.accept('*')) return { kind: 'wildcard', prefix: undefined };
    if (tokens.current.kind !== 'name') tokens.unexpected('a name or a value');
    const type = tokens.peek().text === '(' ? tokens.accept(...NODE_TYPES) : undefined;
    if (type) return this.typeTest(type);
    const [name = '', prefix] = tokens.take().text.split(':').reverse();
    return name === '*' ? { kind: 'wildcard', prefix } : { kind: 'name', prefix, name };
  }

  private typeTest(kind: (typeof NODE_TYPES)[number]): NodeTest {
    const { tokens } = this;
    tokens.expect('(');
    if (kind === 'processing-instruction' && tokens.current.kind === 'literal') tokens.take();
    tokens.expect(')');
    return { kind };
  }

  private predicates(): Expression[] {
    const predicates = [];
    while (this.tokens.accept('[')) predicates.push(this.closedBy(']'));
    return predicates;
  }

  private closedBy(bracket: string): Expression {
    const expression = this.expression();
    this.tokens.expect(bracket);
    return expression;
  }

  private primary(): Expression | undefined {
    const { tokens } = this;
    const { kind, text } = tokens.current;
    if (kind === 'literal') return { kind, value: tokens.take().text.slice(1, -1) };
    if (kind === 'number') return { kind, value: Number(tokens.take().text) };
    if (tokens.accept('(')) return this.closedBy(')');
    const isCall = kind === 'name' && tokens.peek().text === '(';
    return isCall && !NODE_TYPES.some((type) => type === text) ? this.call() : undefined;
  }

  private call(): Expression {
    const { tokens } = this;
    const { text: name, offset } = tokens.take();
    if (!isFunctionName(name)) {
      const near = suggestion(name, Object.keys(SIGNATURES));
      return tokens.fail(`there is no function ${quoted(name)}${near}`, offset);
    }
    const args = this.arguments();
    const { fewest, most, takesNodes } = SIGNATURES[name];
    if (args.length < fewest || args.length > most) {
      tokens.fail(`${name}() takes ${describeCount(fewest, most)}, not ${args.length}`, offset);
    }
    if (takesNodes && args[0]) this.nodeSet(args[0], `${name}()`);
    return { kind: 'call', name, args };
  }

  private arguments(): Expression[] {
    this.tokens.expect('(');
    if (this.tokens.accept(')')) return [];
    const args = [this.expression()];
    while (this.tokens.accept(',')) args.push(this.expression());
    this.tokens.expect(')');
    return args;
  }

  private nodeSet(expression: Expression, user: string): Expression {
    const type = typeOf(expression);
    if (type !== 'node-set') this.tokens.fail(`${user} works on nodes, not on a ${type}`);
    return expression;
  }
}

function startsStep({ kind, text }: Tokens['current']): boolean {
  return kind === 'name' || ['.', '..', '@', '*'].includes(text);
}

function describeCount(fewest: number, most: number): string {
  if (most === Infinity) return `${fewest} or more arguments`;
  if (most > fewest) return `${fewest} or ${most} arguments`;
  return most === 1 ? '1 argument' : `${most} arguments`;
}
