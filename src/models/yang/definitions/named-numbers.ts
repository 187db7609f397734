import { suggestion } from '../../../base/index.js';
import type { Problems } from '../problems.js';
import { all, argumentOf, type Statement } from '../syntax/statement.js';
import type { Features } from './features.js';

const KINDS = {
  enum: { numberKeyword: 'value', highest: 2 ** 31 - 1 },
  bit: { numberKeyword: 'position', highest: 2 ** 32 - 1 },
};

type Numbers = ReadonlyMap<string, number>;

/** Numbers the enums or bits of a type (RFC 7950 9.6.4, 9.7.4), those that features rule out too. */
export function numberNames(
  type: Statement,
  keyword: keyof typeof KINDS,
  base: Numbers | undefined,
  problems: Problems,
): Numbers {
  const { numberKeyword, highest } = KINDS[keyword];
  const numbers = new Map<string, number>();
  const owners = new Map<number, string>();
  let next: number | undefined;
  for (const statement of all(type.children, keyword)) {
    const name = statement.argument;
    const number = Number(
      argumentOf(statement.children, numberKeyword) ?? base?.get(name) ?? next ?? 0,
    );
    const fail = (fault: string): void =>
      problems.error(statement, `${keyword} ${name} ${fault}`, 'nothing');
    const [inherited, owner] = [base?.get(name), owners.get(number)];
    if (numbers.has(name)) fail('is listed twice');
    else if (base && inherited === undefined)
      fail(`is not in the base type${suggestion(name, base.keys())}`);
    else if (inherited !== undefined && inherited !== number)
      fail(`must keep its ${numberKeyword} ${inherited}`);
    else if (owner !== undefined)
      fail(`has ${numberKeyword} ${number}, as ${owner} does; choose another`);
    else if (number > highest) fail(`needs a ${numberKeyword}, since ${highest} is the highest`);
    numbers.set(name, number);
    owners.set(number, name);
    next = Math.max(next ?? -Infinity, number + 1);
  }
  return numbers;
}

/** Those of `numbers` that the features allow, here and in the base type. */
export function enabledNames(
  type: Statement,
  numbers: Numbers,
  enabledInBase: Numbers | undefined,
  features: Features,
): Numbers {
  const enabled = new Map(numbers);
  for (const { keyword, argument, children } of type.children) {
    if (keyword !== 'enum' && keyword !== 'bit') continue;
    if (!features.allow(children) || enabledInBase?.has(argument) === false)
      enabled.delete(argument);
  }
  return enabled;
}
