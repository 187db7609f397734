export interface ModuleText {
  readonly name: string;
  /** From after BEGIN to the next module's header or the end of the file. */
  readonly body: string;
  /** The line on which the body starts. */
  readonly line: number;
}

const HEADER_END = /\bDEFINITIONS\s*(?:[A-Z]+\s+TAGS\s*)?::=\s*BEGIN\b/g;
// The foot of a page of an RFC or draft, and the dated head of the next.
const PAGE_BREAK =
  /^.{0,100}(?:\[Page \d+\]|\bExpires\b.{1,40} {3}\d+)[ \t]{0,80}$(?:\s{1,400}^.{0,100} {3}[A-Z][a-z]+ (?:\d+, )?\d{4}[ \t]{0,80}$)?/gm;

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

function linesIn(text: string): number {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

/** The name that ends `text`, before an optional `{ oid }`. */
function lastName(text: string): { name: string; start: number } | undefined {
  let head = text.trimEnd();
  if (head.endsWith('}')) head = head.slice(0, Math.max(0, head.lastIndexOf('{'))).trimEnd();
  let start = head.length;
  while (/[\w.-]/.test(head.charAt(start - 1))) start--;
  return start === head.length ? undefined : { name: head.slice(start), start };
}

/** The modules in a file, whatever text surrounds them: a mail, a licence or a whole RFC. */
export function findModules(fileText: string): ModuleText[] {
  const text = fileText.replace(/\r\n?/g, '\n').replace(PAGE_BREAK, blank);
  const code = text.replace(/--.*/g, blank);
  const headers: { name: string; start: number; end: number; line: number }[] = [];
  let [passed, line] = [0, 1];
  for (const match of code.matchAll(HEADER_END)) {
    const found = lastName(code.slice(passed, match.index));
    const end = match.index + match[0].length;
    line += linesIn(code.slice(passed, end));
    if (found) headers.push({ name: found.name, start: passed + found.start, end, line });
    passed = end;
  }
  return headers.map(({ name, end, line }, at) => ({
    name,
    line,
    body: text.slice(end, headers[at + 1]?.start),
  }));
}
