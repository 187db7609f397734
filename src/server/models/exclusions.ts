/** The modules that the user leaves out, by names in which `*` and `?` are wildcards. */
export class Exclusions {
  readonly #patterns: ReadonlyMap<string, RegExp>;
  readonly #used = new Set<string>();

  /** `needed` are the modules without which the server cannot work. */
  constructor(
    globs: readonly string[],
    private readonly needed: ReadonlySet<string>,
  ) {
    this.#patterns = new Map(globs.map((glob) => [glob, patternOf(glob)]));
  }

  readonly has = (module: string): boolean => {
    if (this.needed.has(module)) return false;
    const matching = [...this.#patterns].filter(([, pattern]) => pattern.test(module));
    for (const [glob] of matching) this.#used.add(glob);
    return matching.length > 0;
  };

  /** Those that no module has matched so far. */
  get unused(): string[] {
    return [...this.#patterns.keys()].filter((glob) => !this.#used.has(glob));
  }
}

function patternOf(glob: string): RegExp {
  const source = glob
    .replace(/\.(?:yang|yin)$/i, '')
    .replace(/[^\w*?]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16) ?? ''}}`)
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  return new RegExp(`^${source}$`, 'u');
}
