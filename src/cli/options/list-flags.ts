// Flags that take several values, on commands that have arguments too. Commander gives such a flag
// every word that follows it, so `validate --yang models config.xml` would lose its argument.
import type { Command, Option } from 'commander';

/** Whether a word after a list flag's first value is the command's argument, and no further value. */
export type IsArgument = (word: string, flag: string) => boolean;

interface Word {
  readonly text: string;
  /** The list flag that the word follows, and may be a further value of. */
  readonly after?: string;
  readonly isOperand?: boolean;
}

const rules = new WeakMap<Command, IsArgument>();

export function tellArgumentsBy(command: Command, isArgument: IsArgument): void {
  rules.set(command, isArgument);
}

const looksLikeFlag = (text: string): boolean => text.length > 1 && text.startsWith('-');

/** Joins each flag to its first value with `=`, after which commander takes no more for it. */
function wordsOf(texts: readonly string[], options: readonly Option[]): Word[] {
  const [words, rest] = [[] as Word[], [...texts]];
  let list: string | undefined;
  for (let text = rest.shift(); text !== undefined; text = rest.shift()) {
    if (text === '--') {
      return [...words, { text }, ...rest.map((last) => ({ text: last, isOperand: true }))];
    }
    if (looksLikeFlag(text)) {
      const option = options.find(({ long }) => long === text);
      const value = option?.required ? rest.shift() : undefined;
      list = option?.variadic ? text : undefined;
      words.push({ text: value === undefined ? text : `${text}=${value}` });
    } else {
      words.push(list === undefined ? { text, isOperand: true } : { text, after: list });
    }
  }
  return words;
}

/** Those of the words after list flags that are the command's arguments. */
function argumentsAmong(words: readonly Word[], command: Command, isArgument: IsArgument): Word[] {
  const likely = words.filter(({ text, after }) => after !== undefined && isArgument(text, after));
  if (command.registeredArguments.some(({ variadic }) => variadic)) return likely;
  const given = words.filter(({ isOperand }) => isOperand).length;
  const missing = command.registeredArguments.length - given;
  return missing > 0 ? likely.slice(-missing) : [];
}

/** `texts`, with `--yang a b` written as `--yang=a --yang=b` where the command has arguments too. */
export function separateListValues(command: Command, texts: readonly string[]): string[] {
  const [name = '', ...rest] = texts;
  const subcommand = command.commands.find((candidate) => candidate.name() === name);
  if (subcommand) return [name, ...separateListValues(subcommand, rest)];
  const isArgument = rules.get(command);
  if (!isArgument) return [...texts];
  const words = wordsOf(texts, command.options);
  const taken = new Set(argumentsAmong(words, command, isArgument));
  return words.map((word) =>
    word.after === undefined || taken.has(word) ? word.text : `${word.after}=${word.text}`,
  );
}
