import { join } from 'node:path';
import { MibLibrary } from '../dist/models/mib/library/mib-library.js';
import { Mib } from '../dist/models/mib/library/mib.js';
import { readGiven } from '../dist/models/mib/library/read-given.js';
import { SearchPath } from '../dist/models/mib/library/search-path.js';
import { DEFAULT_MIB_LIMITS } from '../dist/models/mib/limits.js';
import { Resolver } from '../dist/models/mib/resolve/resolver.js';
import { translateLibrary } from '../dist/models/mib/translate/translate-library.js';

export const SERVED_MIBS = [
  'BRIDGE-MIB',
  'IF-MIB',
  'MPLS-FTN-STD-MIB',
  'MPLS-L3VPN-STD-MIB',
  'MPLS-LDP-ATM-STD-MIB',
  'MPLS-LDP-FRAME-RELAY-STD-MIB',
  'MPLS-LDP-GENERIC-STD-MIB',
  'MPLS-LDP-STD-MIB',
  'MPLS-LSR-STD-MIB',
  'MPLS-TE-STD-MIB',
  'P-BRIDGE-MIB',
  'PW-MPLS-STD-MIB',
  'PW-STD-MIB',
  'Q-BRIDGE-MIB',
  'UDP-MIB',
];

const { maxNesting, maxFileBytes } = DEFAULT_MIB_LIMITS;
const warn = () => undefined;

const withoutProse = (value) =>
  JSON.stringify(value, (key, part) => (key === 'prose' || key === 'line' ? undefined : part));

/** JSON with one definition a line, so that a diff shows what changed. */
function definitionsText({ name, imports, definitions }) {
  const lines = (items) => `[\n${items.map(withoutProse).join(',\n')}\n]`;
  const kept = definitions.filter(({ kind }) => kind !== 'conformance');
  return `{"name":"${name}",\n"imports":${lines(imports)},\n"definitions":${lines(kept)}}\n`;
}

function parsedFrom(folder) {
  const files = SERVED_MIBS.map((name) => join(folder, name));
  const library = new MibLibrary({
    given: readGiven(files, DEFAULT_MIB_LIMITS, warn).mibs,
    shipped: new Map(),
    searchPath: new SearchPath([{ path: folder, depth: 0 }], maxFileBytes),
    maxNesting,
    warn,
  });
  library.requireImports();
  const all = new Set(library.given.flatMap((mib) => [...library.closureOf(mib)]));
  return [...all].filter((mib) => mib !== library.smi).map((mib) => mib.parsed);
}

/** The generated files of yang/mibs, by their path in it, from a folder of the IETF's MIBs. */
export function shippedFiles(folder) {
  const texts = new Map(parsedFrom(folder).map((mib) => [mib.name, definitionsText(mib)]));
  const load = (name) => () => new Mib(JSON.parse(texts.get(name)), name, 'shipped');
  const library = new MibLibrary({
    given: [],
    shipped: new Map([...texts.keys()].sort().map((name) => [name, load(name)])),
    searchPath: new SearchPath([], maxFileBytes),
    maxNesting,
    warn,
  });
  const served = SERVED_MIBS.map((name) => library.find(name));
  const resolver = new Resolver(library, maxNesting, warn);
  const { modules, imports } = translateLibrary(served, resolver, warn);
  return new Map([
    ...modules.map(({ file, text }) => [file, text]),
    ...imports.map(({ file, text }) => [`imports/${file}`, text]),
    ...[...texts].map(([name, text]) => [`definitions/${name}.json`, text]),
  ]);
}
