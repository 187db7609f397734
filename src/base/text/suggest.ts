import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 256;

/** The known name that `typed` is most likely a slip for. */
export function nearestName(typed: string, known: Iterable<string>): string | undefined {
  if (typed.length > LONGEST_COMPARED) return undefined;
  let nearest: string | undefined;
  let fewestEdits = Math.max(2, Math.min(5, Math.floor(typed.length / 3))) + 1;
  for (const name of known) {
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    if (edits < fewestEdits && edits < typed.length) [nearest, fewestEdits] = [name, edits];
  }
  return nearest;
}

/** The end of a message: `; did you mean X?`, or nothing when no name is near. */
export function suggestion(typed: string, known: Iterable<string>): string {
  const nearest = nearestName(typed, known);
  return nearest === undefined ? '' : `; did you mean ${nearest}?`;
}
