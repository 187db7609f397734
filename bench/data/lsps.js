// Transit LSPs: an in-segment, an out-segment and a cross-connect each.
import { repoPath } from '../../test/support/needs.js';
import { DELETE, element, leaves } from './xml.js';

const NAMESPACE = 'urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB';

export function index(n) {
  const octets = Buffer.alloc(4);
  octets.writeUInt32BE(n);
  return octets.toString('base64');
}

export const label = (n) => 1000 + n;

const inSegments = {
  name: 'mplsInSegment',
  keys: (n) => ({ mplsInSegmentIndex: index(n) }),
  columns: (n) => ({
    mplsInSegmentInterface: 0,
    mplsInSegmentLabel: label(n),
    mplsInSegmentNPop: 1,
  }),
};

const outSegments = {
  name: 'mplsOutSegment',
  keys: (n) => ({ mplsOutSegmentIndex: index(n) }),
  columns: (n) => ({
    mplsOutSegmentInterface: 2,
    mplsOutSegmentTopLabel: label(n) + 1,
    mplsOutSegmentNextHopAddrType: 'ipv4',
    mplsOutSegmentNextHopAddr: 'CgECAg==',
  }),
};

const crossConnects = {
  name: 'mplsXC',
  keys: (n) => ({
    mplsXCIndex: index(n),
    mplsXCInSegmentIndex: index(n),
    mplsXCOutSegmentIndex: index(n),
  }),
  columns: () => ({ mplsXCLspId: 'AAE=', mplsXCLabelStackIndex: 'AA==' }),
};

const TABLES = [inSegments, outSegments, crossConnects];

const mib = (content, attributes = '') =>
  element('MPLS-LSR-STD-MIB', content, ` xmlns="${NAMESPACE}"${attributes}`);

function rows({ name, keys, columns }, numbers) {
  const row = (n) => element(`${name}Entry`, leaves(keys(n)) + leaves(columns(n)));
  return element(`${name}Table`, numbers.map(row).join(''));
}

const keyed = ({ name, keys }, n, attributes) =>
  element(`${name}Table`, element(`${name}Entry`, leaves(keys(n)), attributes));

const add = (numbers) => mib(TABLES.map((table) => rows(table, numbers)).join(''));

export const lsps = {
  name: 'lsps',
  noun: 'LSPs',
  /** What Lockstep needs beside its shipped modules, and what a peer needs. */
  serveFlags: [],
  modules: ['MPLS-LSR-STD-MIB', 'MPLS-LSR-STD-MIB-config'].map((name) =>
    repoPath('yang', 'mibs', `${name}.yang`),
  ),
  searchPaths: ['mibs', 'mibs/imports'].map((folder) => repoPath('yang', folder)),

  load: add,
  clear: mib('', DELETE),
  add: (n) => add([n]),
  remove: (n) => mib(TABLES.map((table) => keyed(table, n, DELETE)).join('')),
  /** A row of the kind that others refer to. */
  addReferable: (n) => mib(rows(outSegments, [n])),
  removeReferable: (n) => mib(keyed(outSegments, n, DELETE)),

  filterAll: mib(''),
  filterOne: (n) => mib(keyed(inSegments, n)),
  xpathOne: (n) => ({
    xpath: `/m:MPLS-LSR-STD-MIB/m:mplsInSegmentTable/m:mplsInSegmentEntry[m:mplsInSegmentIndex='${index(n)}']`,
    namespaces: [['m', NAMESPACE]],
  }),

  /** Text that a reply has once for each item; the first is in the row that is read by key. */
  marks: TABLES.map(({ name }) => `</${name}Entry>`),
  valueOf: (n) => leaves({ mplsInSegmentLabel: label(n) }),
  stateOf: (n) => leaves({ mplsInSegmentXCIndex: index(n) }),
};
