import { isQualifiedName } from '../syntax/arguments.js';

/** The argument of `path` (RFC 7950 9.9.2). Names keep their prefixes. */
export interface LeafrefPath {
  /** The number of `..` steps; 0 for a path from the top. */
  readonly up: number;
  /** Of `deref(through)/../a`, which starts at the target of another leafref. */
  readonly through?: LeafrefPath;
  readonly steps: readonly PathStep[];
}

export interface PathStep {
  readonly name: string;
  /** Each is `[key = current()/value]`. */
  readonly predicates: readonly { readonly key: string; readonly value: LeafrefPath }[];
}

export function parseLeafrefPath(text: string): LeafrefPath | undefined {
  const tokens = text.match(/\.\.|[A-Za-z_][\w.:-]*|\S/g) ?? [];
  let at = 0;

  function take(...expected: string[]): boolean {
    const matches = expected.every((token, offset) => tokens[at + offset] === token);
    if (matches) at += expected.length;
    return matches;
  }

  function name(): string | undefined {
    const token = tokens[at++];
    return token !== undefined && isQualifiedName(token) ? token : undefined;
  }

  function step(inPredicate: boolean): PathStep | undefined {
    const stepName = name();
    const predicates = [];
    while (!inPredicate && take('[')) {
      const key = name();
      const value = take('=', 'current', '(', ')', '/') ? path(true) : undefined;
      if (key === undefined || !value || !take(']')) return undefined;
      predicates.push({ key, value });
    }
    return stepName === undefined ? undefined : { name: stepName, predicates };
  }

  function path(inPredicate: boolean): LeafrefPath | undefined {
    let up = 0;
    while (take('..', '/')) up++;
    if (up === 0 && (inPredicate || !take('/'))) return undefined;
    const steps = [];
    do {
      const next = step(inPredicate);
      if (!next) return undefined;
      steps.push(next);
    } while (take('/'));
    return { up, steps };
  }

  function fromTarget(): LeafrefPath | undefined {
    take('current', '(', ')', '/');
    const through = path(false);
    const rest = take(')', '/') ? path(false) : undefined;
    return through && rest && rest.up > 0 ? { ...rest, through } : undefined;
  }

  const parsed = take('deref', '(') ? fromTarget() : path(false);
  return at === tokens.length ? parsed : undefined;
}

/** The nodes that the path names, in its predicates too. */
export function namesIn({ steps, through }: LeafrefPath): string[] {
  return [...(through?.steps ?? []), ...steps].flatMap(({ name, predicates }) => [
    name,
    ...predicates.flatMap(({ key, value }) => [key, ...namesIn(value)]),
  ]);
}
