import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';

const FROM_INDEX =
  /^((?:import|export)(?: type)?) \{([^}]*)\} from ['"](\.[^'"]*\/(?:index|hosting))\.js['"];/gm;
const RE_EXPORT = /^export(?: type)? \{([^}]*)\} from ['"]([^'"]+)['"];/gm;

const itemsIn = (list) => list.match(/[^,\s][^,]*/g)?.map((item) => item.trim()) ?? [];
const nameOf = (item) => item.replace(/^type /, '').split(' ')[0];

/** The file that each of an index's exports comes from. */
function originsIn(index) {
  const statements = Array.from(readFileSync(index, 'utf8').matchAll(RE_EXPORT));
  return new Map(
    statements.flatMap(([, list, file]) => itemsIn(list).map((item) => [nameOf(item), file])),
  );
}

/**
 * In the source, parts import each other through their indexes. The built files import what they
 * use directly. Otherwise Node would load all that an index names, which triples the start of a
 * short command, and a user's compiler would ask for the types of our dependencies.
 */
export function bypassIndexes(folder) {
  const indexes = new Map();
  for (const name of readdirSync(folder, { recursive: true })) {
    const [extension] = /\.(js|d\.ts)$/.exec(name) ?? [];
    if (!extension) continue;
    const file = join(folder, name);
    const direct = readFileSync(file, 'utf8').replace(FROM_INDEX, (_, keyword, list, from) => {
      const index = join(dirname(file), from + extension);
      if (!indexes.has(index)) indexes.set(index, originsIn(index));
      const statements = itemsIn(list).map((item) => {
        const origin = indexes.get(index).get(nameOf(item));
        const path = origin ? `./${posix.join(posix.dirname(from), origin)}` : `${from}.js`;
        return `${keyword} { ${item} } from '${path}';`;
      });
      return statements.join('\n');
    });
    writeFileSync(file, direct);
  }
}
