import { InputError } from '../../../base/index.js';
import { moduleNameOfFile, type ModuleSource } from '../module-source.js';
import { Scanner } from '../syntax/scanner.js';

/** What the first statements of a file say. */
export interface Header {
  readonly name: string;
  readonly isSubmodule: boolean;
  readonly isYang11: boolean;
  /** The newest. */
  readonly revision: string | undefined;
}

const IN_HEADER =
  /^(?:yang-version|namespace|prefix|belongs-to|import|include|organization|contact|description|reference|revision|.*:.*)$/;

/** Reads no further than the first definition. The parser reports a fault in the text later. */
export function headerOf({ file, text }: ModuleSource): Header {
  const found = new Map<string, string>();
  const scanner = new Scanner(text, file);
  try {
    for (let depth = 0, next = scanner.peek(); next !== ''; next = scanner.peek()) {
      if (next !== '}') {
        const keyword = scanner.word();
        if (depth === 1 && !IN_HEADER.test(keyword)) break;
        const argument = scanner.argument();
        if (depth <= 1 && argument > (found.get(keyword) ?? '')) found.set(keyword, argument);
        if (scanner.peek() === '{') depth++;
      } else depth--;
      scanner.skipCharacter();
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return {
    name: found.get('module') ?? found.get('submodule') ?? moduleNameOfFile(file),
    isSubmodule: found.has('submodule'),
    isYang11: found.get('yang-version') === '1.1',
    revision: found.get('revision'),
  };
}
