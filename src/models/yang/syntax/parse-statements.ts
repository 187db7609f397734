import { quoted } from '../../../base/text/printable.js';
import { DEFAULT_YANG_LIMITS, type YangLimits } from '../limits.js';
import type { Mutable } from '../../../base/util/mutable.js';
import { NONE } from '../../../base/util/none.js';
import { isQualifiedName } from './arguments.js';
import { Scanner } from './scanner.js';
import type { Statement } from './statement.js';

/** The top-level statements of `text`. Knows no keywords; throws InputError on bad syntax. */
export function parseStatements(
  text: string,
  file: string,
  { maxNesting, maxStatements }: YangLimits = DEFAULT_YANG_LIMITS,
): Statement[] {
  const scanner = new Scanner(text, file);
  // The statements of all open blocks; a block's are cut off the end when it closes.
  const read: Statement[] = [];
  const open: { statement: Mutable<Statement>; start: number }[] = [];
  let count = 0;
  for (let next = scanner.peek(); next !== ''; next = scanner.peek()) {
    if (next === '}') {
      const block =
        open.pop() ?? scanner.fail('this } closes nothing; remove it, or add the missing {');
      block.statement.children = read.splice(block.start);
    } else {
      const statement = readHead(scanner, open[open.length - 1]?.statement);
      read.push(statement);
      if (scanner.peek() === '{' && open.push({ statement, start: read.length }) > maxNesting) {
        scanner.fail(`statements nest more than ${maxNesting} deep (the limit maxNesting)`);
      }
      if (++count > maxStatements) {
        scanner.fail(
          `the file has more than ${maxStatements} statements (the limit maxStatements)`,
        );
      }
    }
    scanner.skipCharacter();
  }
  const unclosed = open.at(-1)?.statement;
  if (unclosed) scanner.fail(`${unclosed.keyword} is never closed; add its }`, unclosed.line);
  return read;
}

/** Reads a keyword and its argument, and stops at the `;` or `{` after them. */
function readHead(scanner: Scanner, parent: Statement | undefined): Statement {
  const { file, line } = scanner;
  const keyword = scanner.word();
  if (!isQualifiedName(keyword)) {
    const hint = !parent && keyword.startsWith('<') ? '; if this is YIN, convert it to YANG' : '';
    scanner.fail(`expected a YANG keyword, found ${quoted(keyword || scanner.peek())}${hint}`);
  }
  const hasArgument = !endsHead(scanner.peek());
  const argument = hasArgument ? scanner.argument() : '';
  if (!endsHead(scanner.peek())) {
    const head = hasArgument ? `${keyword} ${quoted(argument)}` : keyword;
    scanner.fail(`expected ; or { after ${head}`, line);
  }
  const looseQuoting = hasArgument ? scanner.looseQuoting : undefined;
  return { keyword, argument, hasArgument, looseQuoting, children: NONE, parent, file, line };
}

function endsHead(character: string): boolean {
  return character === ';' || character === '{';
}
