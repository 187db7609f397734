/**
 * The value of an if-feature expression (RFC 7950 7.20.2), or undefined if it is malformed.
 * Every name is looked up, so that a mistyped one is found whatever the others say.
 */
export function evaluateFeatureExpression(
  text: string,
  isOn: (feature: string) => boolean,
): boolean | undefined {
  const outer: Level[] = [];
  let level = newLevel();
  for (const token of text.match(/[()]|[^\s()]+/g) ?? []) {
    const followsOperand = token === 'and' || token === 'or' || token === ')';
    if (followsOperand !== level.hasOperand) return undefined;
    if (token === 'not') level.negated = !level.negated;
    else if (token === 'and') level.hasOperand = false;
    else if (token === 'or') level = { ...newLevel(), any: valueOf(level) };
    else if (token === '(') {
      outer.push(level);
      level = newLevel();
    } else if (token === ')') {
      const around = outer.pop();
      if (!around) return undefined;
      level = withOperand(around, valueOf(level));
    } else level = withOperand(level, isOn(token));
  }
  return level.hasOperand && outer.length === 0 ? valueOf(level) : undefined;
}

/** One pair of parentheses, read so far. */
interface Level {
  /** Whether one of the finished `or` terms holds. */
  any: boolean;
  /** Whether all factors of the present term hold. */
  every: boolean;
  negated: boolean;
  hasOperand: boolean;
}

const newLevel = (): Level => ({ any: false, every: true, negated: false, hasOperand: false });

const valueOf = ({ any, every }: Level): boolean => any || every;

function withOperand({ any, every, negated }: Level, operand: boolean): Level {
  return { any, every: every && operand !== negated, negated: false, hasOperand: true };
}
