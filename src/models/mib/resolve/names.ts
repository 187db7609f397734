import { suggestion, type Diagnostic } from '../../../base/index.js';
import type { MibLibrary } from '../library/mib-library.js';
import { diagnosticAt, faultAt, type Declared, type Mib, type Site } from '../library/mib.js';
import { VALUE_MACROS } from '../smi/parse-definition.js';
import { BASE_TYPES } from './smi-type.js';

/** Where a name is sought first when a module does not say, or says wrongly, where it is. */
const WELL_KNOWN = ['SNMPv2-SMI', 'SNMPv2-TC', 'IF-MIB', 'SNMP-FRAMEWORK-MIB', 'INET-ADDRESS-MIB'];

/** What RFC1213-MIB shares with these is taken from them: its text as text, and one ifTable. */
const SUPERSEDING_MIB_2 = ['SNMPv2-SMI', 'SNMPv2-TC', 'IF-MIB'];

/** What the SMI defines for its own notation. */
const NOTATION = new Set([
  ...VALUE_MACROS,
  'TEXTUAL-CONVENTION',
  'ObjectSyntax',
  'SimpleSyntax',
  'ApplicationSyntax',
  'ExtUTCTime',
]);

const ASN1_ROOTS = new Set(['ccitt', 'iso', 'joint-iso-ccitt']);

/** A search reads every definition, so a module full of unknown names gets only so many. */
const MOST_SEARCHES = 200;

/** Finds what a name means in a module, mending its imports where the meaning is plain. */
export class Names {
  private readonly imported = new Map<Mib, Map<string, Declared>>();
  private searches = 0;
  private readonly unimported = new Set<string>();

  constructor(
    readonly library: MibLibrary,
    private readonly report: (warning: Diagnostic) => void,
  ) {}

  /** The faults of the shipped modules are not the user's concern. */
  warn(site: Site, message: string): void {
    if (site.mib.origin !== 'shipped') this.report(diagnosticAt(site, message));
  }

  lookUp(name: string, site: Site): Declared {
    const found = site.mib.named.get(name) ?? this.lookUpElsewhere(name, site);
    if (found.kind === 'broken') throw faultAt(found, found.fault);
    return found;
  }

  /** Warns of the wrong imports that translating `mib` did not come across. */
  checkImports(mib: Mib): void {
    for (const [name, { from, line }] of mib.importOf) {
      if (NOTATION.has(name) || this.imported.get(mib)?.has(name) || this.asImported(name, mib))
        continue;
      const isBase = BASE_TYPES.has(name);
      if (isBase && this.library.find(from) === this.library.smi) continue;
      const outcome = isBase ? 'using the one in SNMPv2-SMI' : 'ignored the import';
      this.warn(
        { mib, line },
        `imports ${name} from ${from}, which does not define it; ${outcome}`,
      );
    }
  }

  /** The base types are built in, but a module should import those that are not ASN.1's. */
  checkBaseType(name: string, { mib, line }: Site): void {
    const isKnown = name === name.toUpperCase() || mib.importOf.has(name) || mib.named.has(name);
    const told = `${mib.name} ${name}`;
    if (isKnown || this.unimported.has(told)) return;
    this.unimported.add(told);
    this.warn(
      { mib, line },
      `${name} is neither defined nor imported; using the one in SNMPv2-SMI`,
    );
  }

  private lookUpElsewhere(name: string, site: Site): Declared {
    const known = this.imported.get(site.mib) ?? new Map<string, Declared>();
    const found = known.get(name) ?? this.asImported(name, site.mib) ?? this.mended(name, site);
    this.imported.set(site.mib, known.set(name, found));
    return found;
  }

  private firstDefining(name: string, modules: readonly string[]): Declared | undefined {
    for (const module of modules) {
      const found = this.library.find(module)?.named.get(name);
      if (found) return found;
    }
    return undefined;
  }

  private asImported(name: string, mib: Mib): Declared | undefined {
    const clause = mib.importOf.get(name);
    if (!clause && ASN1_ROOTS.has(name)) return this.library.smi.named.get(name);
    const source = clause && this.library.find(clause.from);
    if (!source) return undefined;
    const newer = source.name === 'RFC1213-MIB' && this.firstDefining(name, SUPERSEDING_MIB_2);
    return newer || (source.named.get(name) ?? this.library.spareOf(source)?.named.get(name));
  }

  private mended(name: string, site: Site): Declared {
    const clause = site.mib.importOf.get(name);
    const at = { mib: site.mib, line: clause?.line ?? site.line };
    const fault = clause
      ? `imports ${name} from ${clause.from}, which does not define it`
      : `${name} is neither defined nor imported`;
    const found = this.likeliest(name, site.mib) ?? this.searchFor(name, at, fault);
    const source = found.mib === site.mib ? found.name : `the one in ${found.mib.name}`;
    this.warn(at, `${fault}; using ${source}`);
    return found;
  }

  private likeliest(name: string, mib: Mib): Declared | undefined {
    const source = this.library.find(mib.importOf.get(name)?.from ?? 'SNMPv2-SMI');
    const imports = mib.imports.map(({ from }) => from).filter((from) => from !== 'RFC1213-MIB');
    return (
      (source && this.asImported(name, source)) ??
      this.firstDefining(name, [...imports, ...WELL_KNOWN]) ??
      this.firstDefining(name, this.library.shippedNames)
    );
  }

  private searchFor(name: string, site: Site, fault: string): Declared {
    if (++this.searches > MOST_SEARCHES) throw faultAt(site, fault);
    const alike = differingInCase(name, site.mib);
    if (alike) return alike;
    const candidates = this.library.defining(name);
    const found = candidates[0]?.named.get(name);
    if (found && candidates.length === 1) return found;
    if (found) {
      const modules = candidates.map((candidate) => candidate.name).join(', ');
      throw faultAt(site, `${fault}; import it from the right one of ${modules}`);
    }
    const hint = suggestion(name, site.mib.named.keys());
    throw faultAt(site, fault + (hint || '; import it from its module, and add that with --path'));
  }
}

/** The first letter must agree, since its case tells a type from a value. */
function differingInCase(name: string, mib: Mib): Declared | undefined {
  const alike = mib.definitions.filter(
    (other) => other.name.toLowerCase() === name.toLowerCase() && other.name[0] === name[0],
  );
  return alike.length === 1 ? alike[0] : undefined;
}
