/** Text for `addHelpText('after', …)`: command lines, each under a comment. */
export function examples(
  ...entries: readonly (readonly [what: string, command: string])[]
): string {
  return `\nExamples:\n${entries.map(([what, command]) => `  # ${what}\n  ${command}`).join('\n\n')}`;
}
