import type { Diagnostic } from '../../../base/index.js';
import type { MibLibrary } from '../library/mib-library.js';
import type { Mib } from '../library/mib.js';
import { Groups } from './groups.js';
import { Names } from './names.js';
import { Oids } from './oids.js';
import { Types } from './types.js';

/** What the definitions of a library mean, each worked out when it is first asked for. */
export class Resolver {
  readonly names: Names;
  readonly oids: Oids;
  readonly types: Types;
  readonly groups: Groups;

  constructor(
    readonly library: MibLibrary,
    maxNesting: number,
    warn: (warning: Diagnostic) => void,
  ) {
    this.names = new Names(library, warn);
    this.oids = new Oids(this.names);
    this.types = new Types(this.names, maxNesting);
    this.groups = new Groups(this, maxNesting);
  }

  /** MIBs may import each other in a circle; YANG modules may not. */
  canImport(importer: Mib, other: Mib): boolean {
    if (other === importer) return true;
    const hasModule = other.origin !== 'smi' && other.origin !== 'spare';
    return hasModule && !this.library.closureOf(other).has(importer);
  }
}
