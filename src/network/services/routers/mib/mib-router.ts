import { editXml } from '../../rows/edit-xml.js';
import { Rows, type RowChange } from '../../rows/rows.js';
import { filterFor } from '../../rows/table.js';
import type { Forwarding } from '../forwarding.js';
import type { Ownership, Router, RouterSource, ServedModules, Wanted } from '../router.js';
import { Interfaces } from './interfaces.js';
import { writeHeads, writeHop } from './lsp-rows.js';
import { idOf, ownedRows, TABLES_BY_ID } from './owned-rows.js';
import { writePseudowires } from './pseudowire-rows.js';
import { readForwarding } from './read-forwarding.js';
import { RowWriter, type MibDevice } from './row-writer.js';
import { TABLES } from './tables.js';
import { writeVrfs } from './vrf-rows.js';

/** A device whose MPLS MIB tables can be written. */
export class MibRouter implements Router {
  readonly forwarding: Forwarding;

  private constructor(private readonly device: MibDevice) {
    this.forwarding = readForwarding(device.rows, device.interfaces);
  }

  static async read(source: RouterSource, modules: ServedModules): Promise<MibRouter> {
    const served = TABLES.filter(({ path: [mib = ''] }) => modules.has(`${mib}-config`));
    const interfaces = await Interfaces.read(source, modules.has('IF-MIB'));
    const rows = Rows.read(served, await source.read(filterFor(served)));
    const { name, topology } = source;
    return new MibRouter({ name, topology, modules, interfaces, rows });
  }

  changesFor(wanted: Wanted, ownership: Ownership): RowChange[] {
    const { rows } = this.device;
    const owned = ownedRows(rows, ownership);
    const writer = new RowWriter(this.device, ownership.owner, owned);
    for (const hop of wanted.hops) writeHop(writer, hop);
    writeHeads(writer, wanted.heads);
    writePseudowires(writer, wanted.pseudowires);
    writeVrfs(writer, wanted.vrfs);
    // A VRF's interface or route has no mark of its own, and may be there though it looks new.
    return owned.changesTo(writer.wanted).map((change) => {
      return change.before ? change : { ...change, before: rows.get(change.table, change.key) };
    });
  }

  entryIdOf({ table, before, after }: RowChange): string | undefined {
    return TABLES_BY_ID.includes(table) ? idOf(table, before ?? after ?? {}) : undefined;
  }

  editFor(changes: readonly RowChange[]): string {
    return editXml(changes);
  }

  forwardingAfter(changes: readonly RowChange[]): Forwarding {
    return readForwarding(this.device.rows.with(changes), this.device.interfaces);
  }
}
