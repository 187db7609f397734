import type { Mib } from '../library/mib.js';
import { homeOf, type Group, type Leaf } from '../resolve/layout.js';
import { NameSet } from '../resolve/name-set.js';
import { identifier, printYang, yang, type Statements, type Yang } from './yang-text.js';

const FIXED_PREFIXES = new Map([
  ['inet', 'ietf-inet-types'],
  ['smi', 'lockstep-smi'],
  ['smiv2', 'ietf-yang-smiv2'],
  ['yang', 'ietf-yang-types'],
]);

/** How a module depends on a MIB: on its types alone, or on its data nodes being served. */
export type Use = 'types' | 'nodes';

function* everyStatement(statement: Yang): Iterable<Yang> {
  yield statement;
  for (const child of statement.children) yield* everyStatement(child);
}

/** A YANG module being written. It imports what its statements turn out to refer to. */
export class YangModule {
  readonly uses = new Map<Mib, Use>();
  private readonly prefixes = new Map<string, string>();
  private readonly taken = new NameSet(FIXED_PREFIXES.keys());
  private readonly name: string;

  constructor(
    name: string,
    private readonly namespace: string,
    /** The MIB that it is written for. */
    readonly mib: Mib,
  ) {
    this.name = identifier(name);
    this.prefixOf(this.name);
  }

  qualified(mib: Mib, name: string, use: Use): string {
    if (this.uses.get(mib) !== 'nodes') this.uses.set(mib, use);
    return `${this.prefixOf(identifier(mib.name))}:${identifier(name)}`;
  }

  /** The paths of the nodes from the top container down to the one that holds a group's leaves. */
  pathsTo(group: Group): string[] {
    const home = homeOf(group);
    const names = [
      home.mib.name,
      home.container,
      ...(home.kind === 'table' ? [home.row.name] : []),
    ];
    let path = '';
    return names.map((name) => (path += `/${this.qualified(home.mib, name, 'nodes')}`));
  }

  pathOf({ group, name }: Leaf): string {
    return `${this.pathsTo(group).at(-1) ?? ''}/${this.qualified(group.mib, name, 'nodes')}`;
  }

  print(body: Statements): string {
    const statements = [...everyStatement(yang('module', this.name, body))];
    // YANG 1.0 reserves names that start with "xml". Otherwise it is what routers publish.
    const needsNewYang = statements.some(({ argument }) => /^xml/i.test(argument ?? ''));
    const header = [
      needsNewYang && yang('yang-version', '1.1'),
      yang('namespace', this.namespace),
      yang('prefix', this.prefixOf(this.name)),
    ];
    return printYang(yang('module', this.name, header, this.importsOf(statements), body));
  }

  private importsOf(statements: readonly Yang[]): Yang[] {
    const qualified = statements.map(({ keyword, argument = '' }) =>
      keyword === 'type' || keyword === 'base' ? argument : keyword,
    );
    const used = new Set(
      qualified.filter((name) => name.includes(':')).map((name) => name.split(':')[0]),
    );
    const fixed = [...FIXED_PREFIXES].filter(([prefix]) => used.has(prefix));
    return [...this.prefixes, ...fixed.map(([prefix, module]) => [module, prefix] as const)]
      .filter(([module]) => module !== this.name)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([module, prefix]) => yang('import', module, yang('prefix', prefix)));
  }

  /** RFC 6643 appendix B: the fewest leading words, two at least, that no other import has. */
  private prefixOf(module: string): string {
    const known = this.prefixes.get(module);
    if (known !== undefined) return known;
    const words = module.toLowerCase().replace(/^xml/, '_xml').split('-');
    const candidates = words.map((_, at) => words.slice(0, at + 2).join('-'));
    const prefix = this.taken.claim(
      candidates.find((name) => !this.taken.has(name)) ?? words.join('-'),
    );
    this.prefixes.set(module, prefix);
    return prefix;
  }
}
