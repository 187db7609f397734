import type {
  Change,
  DataNode,
  DerivedLeaf,
  PluginDevice,
  Transaction,
} from '../../../device/plugin/api.js';
import * as tables from '../tables.js';
import { interfaceStatus, pseudowireStatus } from './service-state.js';

const { IF, LDP, FTN, VRFS, VRF_INTERFACES, PSEUDOWIRES, INTERFACES, scalar } = tables;

/** A scalar, or a column of `table`, that tells when a change of some kind was last committed. */
interface Stamp {
  readonly path: string;
  readonly table: tables.Table;
  readonly counts: (change: Change) => boolean;
  readonly isColumn?: boolean;
}

const always = () => true;
const isCreation = ({ before }: Change) => !before;
const comesOrGoes = ({ before, after }: Change) => !before || !after;
const alters =
  (statusOf: (row: DataNode) => unknown) =>
  ({ before, after }: Change) =>
    !before || !after || statusOf(before) !== statusOf(after);

const ofTable = (table: tables.Table, path: string, counts: Stamp['counts'] = always): Stamp => ({
  path,
  table,
  counts,
});
const ofRow = (table: tables.Table, leaf: string, counts: Stamp['counts'] = always): Stamp => ({
  ...ofTable(table, `${table.path}/${leaf}`, counts),
  isColumn: true,
});

const VRF_CHANGED = ofRow(VRFS, 'mplsL3VpnVrfConfLastChanged');
const INTERFACE_CHANGED = ofRow(INTERFACES, 'ifLastChange', alters(interfaceStatus));
const STAMPS: readonly Stamp[] = [
  ofTable(tables.ENTITIES, scalar(LDP, 'mplsLdpEntityObjects/mplsLdpEntityLastChange')),
  ofTable(tables.FECS, scalar(LDP, 'mplsFecObjects/mplsFecLastChange')),
  ofTable(tables.LSP_FECS, scalar(LDP, 'mplsLdpSessionObjects/mplsLdpLspFecLastChange')),
  ofTable(tables.FTN_RULES, scalar(FTN, 'mplsFTNObjects/mplsFTNTableLastChanged')),
  ofTable(tables.FTN_MAPS, scalar(FTN, 'mplsFTNObjects/mplsFTNMapTableLastChanged')),
  ofTable(INTERFACES, scalar(IF, 'ifMIBObjects/ifTableLastChange'), comesOrGoes),
  ofTable(tables.INTERFACE_STACK, scalar(IF, 'ifMIBObjects/ifStackLastChange')),
  INTERFACE_CHANGED,
  ofRow(PSEUDOWIRES, 'pwCreateTime', isCreation),
  ofRow(PSEUDOWIRES, 'pwLastChange', alters(pseudowireStatus)),
  ofRow(VRFS, 'mplsL3VpnVrfCreationTime', isCreation),
  VRF_CHANGED,
];

/** Each table with stamped rows has one key. */
const keyOf = (stamp: Stamp, row?: Pick<DataNode, 'keys'>): string =>
  stamp.isColumn ? `${stamp.path} ${String(row?.keys[0])}` : stamp.path;

/** One device's LastChange objects: its uptime in hundredths of a second, or 0 if before its start. */
export class Stamps {
  private readonly times = new Map<string, number>();

  constructor(private readonly device: PluginDevice) {}

  get derive(): Record<string, DerivedLeaf> {
    const timeOf = (stamp: Stamp) => (parent: DataNode) =>
      this.times.get(keyOf(stamp, parent)) ?? 0;
    return Object.fromEntries(STAMPS.map((stamp) => [stamp.path, timeOf(stamp)]));
  }

  private now(): number {
    return Math.max(1, Math.floor(this.device.uptime() / 10) % 2 ** 32);
  }

  recordLinkChange(ifIndex: number): void {
    this.times.set(keyOf(INTERFACE_CHANGED, { keys: [ifIndex] }), this.now());
  }

  async record({ each, after: config }: Transaction): Promise<void> {
    const now = this.now();
    for (const stamp of STAMPS) {
      await each(stamp.table.path, (change) => {
        if (stamp.isColumn && !change.after) this.times.delete(keyOf(stamp, change.before));
        else if (stamp.counts(change)) this.times.set(keyOf(stamp, change.after), now);
      });
    }
    await each(VRF_INTERFACES.path, (change) => {
      const vrf = VRFS.rowsIn(config).get((change.after ?? change.before)?.keys[0] ?? '');
      if (vrf && comesOrGoes(change)) this.times.set(keyOf(VRF_CHANGED, vrf), now);
    });
  }
}
