import type { Document, ParseOptions, SchemaOptions } from 'yaml';
import { InputError } from './input-error.js';
import { printable } from './printable.js';

/** The library is passed in, since only commands that read YAML should wait for it to load. */
export type Yaml = typeof import('yaml');

/** What the parser's own words would not make plain. */
const COMMON_SLIPS: readonly (readonly [line: RegExp, cause: string])[] = [
  [/^```/, 'this is a Markdown fence; remove it and the closing one'],
  [/^\s*\/[/*]/, 'a comment starts with #'],
  [/^ *\u00a0|:\u00a0/, 'the line has a no-break space; type a plain one instead'],
  [/^[\s-]*@/, 'a name that starts with @ needs quotes'],
  [/^[^#'"]*\{[{%]/, "{{ and {% work only in a plan's edit whose name ends in .liquid"],
];

function isEmpty(yaml: Yaml, { contents }: Document): boolean {
  return yaml.isScalar(contents) ? contents.value === null || contents.source === '' : !contents;
}

/** Parses step by step, to stop before the library's recursion or memory gives out. */
export function composeYaml(
  yaml: Yaml,
  text: string,
  file: string,
  maxNesting: number,
  options: SchemaOptions & ParseOptions = { merge: true },
) {
  const lines = new yaml.LineCounter();
  lines.addNewLine(0);
  const parser = new yaml.Parser(lines.addNewLine);
  const refuse = (offset: number, message: string) =>
    new InputError({ file, line: lines.linePos(offset).line, message: printable(message) });
  function* tokens() {
    for (const lexeme of new yaml.Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length <= maxNesting) continue;
      throw refuse(parser.offset, `is nested deeper than the limit of ${maxNesting} levels`);
    }
    yield* parser.end();
  }
  const composer = new yaml.Composer({ ...options, stringKeys: true, logLevel: 'silent' });
  const [document = new yaml.Document(), ...others] = composer.compose(tokens(), true, text.length);
  const [error] = document.errors;
  if (error) {
    const line = text.split('\n')[lines.linePos(error.pos[0]).line - 1] ?? '';
    const [, slip = error.message] = COMMON_SLIPS.find(([pattern]) => pattern.test(line)) ?? [];
    throw refuse(error.pos[0], `not valid YAML or JSON: ${slip}`);
  }
  const second = others.find((other) => !isEmpty(yaml, other));
  if (second) throw refuse(second.range[0], 'a second document starts here; keep only one');
  return { document, lines };
}
