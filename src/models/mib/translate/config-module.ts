import type { Mib } from '../library/mib.js';
import { attempt } from '../resolve/attempt.js';
import { defaultValue, formatLiteral } from '../resolve/default-value.js';
import { homeOf, isKey, isWritable, type Group, type Leaf } from '../resolve/layout.js';
import type { Resolver } from '../resolve/resolver.js';
import { quoted } from '../../../base/index.js';
import { targetOf } from './leaf-statement.js';
import { revisionsOf } from './revisions-of.js';
import { typeStatement, type Writing } from './type-statement.js';
import { YangModule, type Use } from './yang-module.js';
import { identifier, optional, yang, type Statements, type Yang } from './yang-text.js';

const MAKE_CONFIG = yang('deviate', 'replace', yang('config', 'true'));

/** A row exists when its entry does, and is durable once committed, whatever the DEFVAL says. */
const ROW_DEFAULTS: ReadonlyMap<string, string> = new Map([
  ['RowStatus', 'active'],
  ['StorageType', 'nonVolatile'],
]);

function defaultOf({ object, type }: Leaf, { names, oids }: Resolver): string | undefined {
  const ofRow = type.conventions
    .map((name) => ROW_DEFAULTS.get(name) ?? '')
    .find((label) => type.labels?.has(label));
  if (ofRow !== undefined || !object?.defval) return ofRow;
  const oidNamed = (name: string) => attempt(() => oids.of(names.lookUp(name, object)));
  const value = defaultValue(object.defval, type, oidNamed);
  if (value === undefined) {
    const written = quoted(formatLiteral(object.defval));
    names.warn(
      object,
      `the DEFVAL ${written} does not fit the type of ${object.name}; it gets no default`,
    );
  }
  return value && type.base === 'Bits' ? value.split(' ').map(identifier).join(' ') : value;
}

/** Whether a leaf is configuration whichever other modules are served. */
function isConfig(leaf: Leaf): boolean {
  return isKey(leaf) ? leaf.group.leaves.some(isWritable) : isWritable(leaf);
}

class Deviations {
  readonly statements: Yang[] = [];
  private readonly opened = new Set<string>();

  constructor(private readonly writing: Writing) {}

  addWritable(leaf: Leaf): void {
    const value = isKey(leaf)
      ? undefined
      : optional('default', defaultOf(leaf, this.writing.resolver));
    this.open(leaf, value && yang('deviate', 'add', value));
  }

  /** Makes a leaf configuration with all that it needs, in any module, so this one stands alone. */
  private open(first: Leaf, more: Statements): void {
    const { module } = this.writing;
    const leaves = new Set([first]);
    for (const leaf of leaves) {
      const home = homeOf(leaf.group);
      const [top = '', container = ''] = module.pathsTo(home);
      this.makeConfig(top);
      if (this.makeConfig(container) && home.kind === 'table') {
        for (const key of home.keys) leaves.add(this.settleKey(key) ?? leaf);
      }
      if (isKey(leaf)) continue;
      const path = module.pathOf(leaf);
      if (leaf !== first) this.makeConfig(path);
      else this.statements.push(yang('deviation', path, MAKE_CONFIG, more));
    }
  }

  private makeConfig(path: string): boolean {
    if (this.opened.has(path)) return false;
    this.opened.add(path);
    this.statements.push(yang('deviation', path, MAKE_CONFIG));
    return true;
  }

  /**
   * Returns the leaf that a key still refers to. Configuration cannot refer to state
   * (RFC 7950 9.9), so such a key takes its target's type instead.
   */
  private settleKey(key: Leaf): Leaf | undefined {
    const { resolver, module } = this.writing;
    const target = key.isReference
      ? targetOf(key.object, key.status, key.group.mib, resolver)
      : undefined;
    if (!target || isConfig(target)) return target;
    const type = typeStatement(key.type, key.status, this.writing);
    this.statements.push(yang('deviation', module.pathOf(key), yang('deviate', 'replace', type)));
    return undefined;
  }
}

/** The deviations that make a MIB's writable objects configuration (RFC 6643 section 11). */
export function configModule(
  mib: Mib,
  groups: readonly Group[],
  resolver: Resolver,
): { text: string; uses: ReadonlyMap<Mib, Use> } {
  const name = `${mib.name}-config`;
  const module = new YangModule(name, `urn:lockstep:smiv2:${name}`, mib);
  const deviations = new Deviations({ resolver, module });
  for (const leaf of groups.flatMap(({ leaves }) => leaves.filter(isWritable)))
    deviations.addWritable(leaf);
  const text = module.print([
    yang('description', `Makes the writable objects of ${mib.name} configuration.`),
    optional('revision', revisionsOf(mib)[0]?.date),
    deviations.statements,
  ]);
  return { text, uses: module.uses };
}
