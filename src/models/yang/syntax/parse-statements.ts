import { interned, NONE, quoted, type Mutable } from '../../../base/index.js';
import { DEFAULT_YANG_LIMITS, type YangLimits } from '../limits.js';
import { isQualifiedName } from './arguments.js';
import { Scanner } from './scanner.js';
import { changed, PlainStatement, type Statement } from './statement.js';

interface Block {
  readonly statement: Mutable<Statement>;
  /** Where its children start among the statements read. */
  readonly start: number;
  /** The keywords of the children that may have been skipped. */
  skipped: string;
}

const keywords = new Map<string, string>();
const MOST_KEYWORDS = 2000;

/**
 * The top-level statements of `text`. Knows no keywords; throws InputError on bad syntax.
 * A well-formed statement for which `isSkipped` is true is left out, to save time and memory.
 */
export function parseStatements(
  text: string,
  file: string,
  { maxNesting, maxStatements }: YangLimits = DEFAULT_YANG_LIMITS,
  isSkipped?: (keyword: string, parent: string) => boolean,
): Statement[] {
  const scanner = new Scanner(text, file);
  // The statements of all open blocks; a block's are cut off the end when it closes.
  const read: Statement[] = [];
  const open: Block[] = [];
  let count = 0;
  for (let next = scanner.peek(); next !== ''; next = scanner.peek()) {
    const block = open[open.length - 1];
    if (next === '}') {
      if (!block) return scanner.fail('this } closes nothing; remove it, or add the missing {');
      block.statement.children = read.splice(block.start);
      open.pop();
      scanner.skipCharacter();
      continue;
    }
    const { line } = scanner;
    const keyword = readKeyword(scanner, block);
    const maySkip = block !== undefined && isSkipped?.(keyword, block.statement.keyword) === true;
    const isRepeat = maySkip && block.skipped.includes(keyword);
    if (maySkip && !isRepeat) {
      block.skipped += keyword;
      if (scanner.skipPlainText()) continue;
    }
    const statement = readArgument(scanner, keyword, line, block?.statement);
    // The grammar check must see both of two, to say that there may be only one.
    if (isRepeat) read.push(changed(statement, {}));
    read.push(statement);
    if (
      scanner.peek() === '{' &&
      open.push({ statement, start: read.length, skipped: '' }) > maxNesting
    ) {
      scanner.fail(`statements nest more than ${maxNesting} deep (the limit maxNesting)`);
    }
    if (++count > maxStatements) {
      scanner.fail(`the file has more than ${maxStatements} statements (the limit maxStatements)`);
    }
    scanner.skipCharacter();
  }
  const unclosed = open.at(-1)?.statement;
  if (unclosed) scanner.fail(`${unclosed.keyword} is never closed; add its }`, unclosed.line);
  return read;
}

/** Each keyword is one shared string, which later stages compare by address. */
function readKeyword(scanner: Scanner, block: Block | undefined): string {
  const word = scanner.word();
  const known = keywords.get(word);
  if (known !== undefined) return known;
  if (!isQualifiedName(word)) {
    const hint = !block && word.startsWith('<') ? '; if this is YIN, name the file .yin' : '';
    scanner.fail(`expected a YANG keyword, found ${quoted(word || scanner.peek())}${hint}`);
  }
  const keyword = interned(word);
  if (keywords.size < MOST_KEYWORDS) keywords.set(keyword, keyword);
  return keyword;
}

/** Stops at the `;` or `{` after the argument. */
function readArgument(
  scanner: Scanner,
  keyword: string,
  line: number,
  parent: Statement | undefined,
): Statement {
  const hasArgument = !endsHead(scanner.peek());
  const argument = hasArgument ? scanner.argument() : '';
  if (!endsHead(scanner.peek())) {
    const head = hasArgument ? `${keyword} ${quoted(argument)}` : keyword;
    scanner.fail(`expected ; or { after ${head}`, line);
  }
  const { file } = scanner;
  const looseQuoting = hasArgument ? scanner.looseQuoting : undefined;
  if (parent && looseQuoting === undefined && hasArgument === (argument !== '')) {
    return new PlainStatement(keyword, argument, parent, line);
  }
  return { keyword, argument, hasArgument, looseQuoting, children: NONE, parent, file, line };
}

function endsHead(character: string): boolean {
  return character === ';' || character === '{';
}
