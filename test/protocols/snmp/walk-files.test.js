import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { branchToJson } from '../../../dist/codec/json/json.js';
import { readSnmprec } from '../../../dist/protocols/snmp/walk/read-snmprec.js';
import { readSnmpwalk } from '../../../dist/protocols/snmp/walk/read-snmpwalk.js';
import { readWalkFile } from '../../../dist/protocols/snmp/walk/read-walk-file.js';
import { needs } from '../../support/needs.js';
import { seeded } from '../../support/seeded.js';
import { snmp, V2C, withMibs } from '../../support/snmp.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { CONTENT, SAMPLE, schema, startAgent, treeOf, twinOf } from './sample.js';

const stateOf = ({ state }) => branchToJson(state)['SAMPLE-MIB:SAMPLE-MIB'];
const fileOf = (content) => join(temporaryFolder({ walk: content }), 'walk');
const fromWalk = (...lines) => twinOf(readSnmpwalk(lines.join('\n'), schema));
const summary = ({ findings }) =>
  findings.all.map(({ outcome, subject, count }) => `${outcome} ${subject} ${count}`);

test(
  "every form of snmpwalk's output gives the agent's data",
  needs('snmpwalk', 'shared'),
  async (t) => {
    const { port } = await startAgent(t);
    const { linkTable, ...textIndexed } = stateOf({ state: treeOf(CONTENT) });
    const exact = [
      'n',
      'b',
      'X',
      'bs',
      'bf',
      'bu',
      'be',
      'bt',
      'bU',
      'bx',
      'bT',
      'b0',
      'bq',
      'bQ',
      'nq',
      'nQ',
    ];
    const forms = [
      ...['S', 'n', 'nq', 'nQ', 'nx', 'nT', 'f'].map((form) => [[`-O${form}`], { linkTable }]),
      ...exact.map((form) => [[...withMibs('SAMPLE-MIB'), `-O${form}`], { linkTable }]),
      [withMibs('SNMPv2-SMI'), { linkTable }],
      ...['S', 'E', 'e', 'q'].map((form) => [[...withMibs('SAMPLE-MIB'), `-O${form}`], undefined]),
    ];
    for (const [flags, links] of forms) {
      await t.test(flags.slice(-2).join(' '), async () => {
        const twin = await twinOf(
          readWalkFile(fileOf(await snmp('snmpwalk', [...V2C, ...flags], port, SAMPLE)), schema),
        );
        assert.deepEqual(stateOf(twin), { ...textIndexed, ...links });
        assert.deepEqual(summary(twin), links ? [] : ['dropped linkEntry 1']);
      });
    }
  },
);

test('a dot in a printed index is not guessed at', async () => {
  const twin = await fromWalk(`SAMPLE-MIB::nameState.far."a.b".'c' = INTEGER: up(1)`);
  assert.equal(twin.kept, 0);
  assert.match(twin.findings.lines().join('\n'), /nameEntry \(1\): .* as a dot.* -Ob .*line 1/);
});

test('nor is the start of an OID that -Ou left off', async () => {
  const twin = await fromWalk('9999.1.1.0 = INTEGER: 1');
  assert.match(twin.findings.lines().join('\n'), /the file \(1\): the start of the OID .* -On/);
});

test('quotes are text if snmpwalk shows that it applied the display hint', async () => {
  const texts = async (...printed) => {
    const twin = await fromWalk(...printed.map((text, at) => `noteText.${at} = STRING: ${text}`));
    return stateOf(twin).noteTable.noteEntry.map((row) => row.noteText);
  };
  assert.deepEqual(await texts('"a"', '"b"'), ['a', 'b']);
  assert.deepEqual(await texts('"a"', 'b'), ['"a"', 'b']);
  assert.deepEqual(await texts('"open', 'b', 'say "c"'), ['"open', 'b', 'say "c"']);
  assert.deepEqual(await texts('"open', 'b', 'a 19"'), ['"open', 'b', 'a 19"']);
});

test('a type is known in any case, and with its colon doubled', async () => {
  const walk = (...types) =>
    fromWalk(
      `highest.0 = ${types[0]} 7`,
      `noteText.1 = ${types[1]} 61`,
      `noteText.2 = ${types[2]} "b"`,
    );
  const usual = await walk('Gauge32:', 'Hex-STRING:', 'STRING:');
  assert.equal(usual.kept, 3);
  assert.deepEqual(stateOf(await walk('GAUGE32:', 'HEX-STRING:', 'String:')), stateOf(usual));
  assert.deepEqual(stateOf(await walk('Gauge32::', 'Hex-STRING::', 'STRING::')), stateOf(usual));
});

test('what an agent gets wrong is mended if it is plain, and otherwise reported', async () => {
  const twin = await fromWalk(
    '$ snmpwalk -v2c -c x router',
    'Cannot find module (IP-MIB): At line 0 in (none)',
    'SAMPLE-MIB::highest.0 = Wrong Type (should be Gauge32 or Unsigned32): INTEGER: 7',
    'SAMPLE-MIB::packets.0 = Wrong Type (should be Counter32): STRING: "12"',
    'SAMPLE-MIB::address.0 = Wrong Type (should be IpAddress): INTEGER: 4',
    'SAMPLE-MIB::flags.0 = BITS: 40 20 b(1) 10',
    'SAMPLE-MIB::enabled.0 = INTEGER: 0',
    'SAMPLE-MIB::age.1 = Timeticks: (1) 0:00:00.01',
    'SAMPLE-MIB::mac.0 = No Such Instance currently exists at this OID',
    'SAMPLE-MIB::pointer.0 = OID: OTHER-MIB::thing',
    'SAMPLE-MIB::noteText.1 = Hex-STRING: 65 74 68 00 ',
    'SAMPLE-MIB::noteText.2 = Hex-STRING: 5A FC 72 ',
    'SAMPLE-MIB::noteText.2 = STRING: "again"',
    'SAMPLE-MIB::nameState.1.5.97 = INTEGER: 1',
    'SAMPLE-MIB::nameState.3.0.97 = INTEGER: 1',
    'OTHER-MIB::noteText.3 = STRING: "not ours"',
    'SNMPv2-SMI::enterprises.9.1.0 = Opaque: Float: 0.5',
    'iso.3.6.1.4.1.9.2.0 = INTEGER: 1',
    'Timeout: No Response from router',
  );
  assert.deepEqual(stateOf(twin), {
    scalars: { highest: 7, packets: 12, flags: 'b' },
    noteTable: {
      noteEntry: [
        { noteNumber: 1, noteText: 'eth' },
        { noteNumber: 2, noteText: 'Zür' },
      ],
    },
  });
  assert.deepEqual(summary(twin), [
    ...['mended highest 1', 'mended packets 1', 'dropped address 1', 'mended flags 1'],
    ...['dropped enabled 1', 'dropped age 1', 'dropped mac 1', 'dropped pointer 1'],
    ...['mended noteText 1', 'mended noteText 1', 'dropped noteText 1', 'dropped nameState 2'],
    ...['dropped OTHER-MIB 1', 'uncovered 1.3.6.1.4.1.9 enterprises.9 2', 'dropped the file 1'],
  ]);
  assert.deepEqual([twin.kept, twin.read], [5, 16]);
});

const RECORDING = `# a comment
1.1.0|2|-5
1.2.0|66:numeric|min=1,initial=40,rate=2
1.3.0|65:sql|table
1.4.0|70|18446744073709551615
1.6.0|64x|c0000201
1.7.0|6|1.3.6
1.8.0|4e|a\\x00\\\\\\n
1.9.0|5|
1.11.0|4:writecache|hexvalue=000aff000102
2.1.2.1|4|a|b é
2.1.2.2|4x|6869
2.1.3.2|4x|6`.replace(/^(?=\d)/gm, `${SAMPLE}.`);

test('snmprec: tags, hex, escapes and variation modules, however the file was saved', async () => {
  const windows = `\ufeff${RECORDING.replaceAll('\n', '\r\n')}\r\n`;
  for (const content of [
    RECORDING,
    windows,
    Buffer.from(windows, 'utf16le'),
    Buffer.from(RECORDING, 'latin1'),
  ]) {
    const twin = await twinOf(readWalkFile(fileOf(content), schema));
    assert.deepEqual(stateOf(twin), {
      scalars: {
        lowest: -5,
        highest: 40,
        bytes: '18446744073709551615',
        address: '192.0.2.1',
        pointer: '1.3.6',
        blob: 'YQBcCg==',
        mac: '00:0a:ff:00:01:02',
      },
      noteTable: {
        noteEntry: [
          { noteNumber: 1, noteText: 'a|b é' },
          { noteNumber: 2, noteText: 'hi' },
        ],
      },
    });
    assert.deepEqual(summary(twin), ['dropped packets 1', 'dropped flags 1', 'dropped noteRaw 1']);
  }
});

test('a file past a limit is refused', () => {
  const read = (limits) => () => readWalkFile(fileOf(RECORDING), schema, { limits });
  assert.throws(read({ maxInstances: 5 }), { name: 'InputError', message: /more than 5 lines/ });
  assert.throws(read({ maxFileBytes: 50 }), { name: 'InputError' });
});

test("a file's control codes do not reach the report", async () => {
  const twin = await fromWalk('\x1b[2Jjunk', 'lowest.0 = INTEGER: \x1b]0;x\x07');
  assert.equal(twin.findings.all.length, 2);
  assert.doesNotMatch(twin.findings.lines().join(''), /\p{Cc}/u);
});

test('an address that is sent as text is kept', async () => {
  const twin = await fromWalk(
    'address.0 = STRING: "192.0.2.1"',
    'mac.0 = STRING: "00-0A-FF-00-01-02"',
  );
  assert.deepEqual(stateOf(twin).scalars, { address: '192.0.2.1', mac: '00:0a:ff:00:01:02' });
  assert.deepEqual(summary(twin), ['mended address 1', 'mended mac 1']);
});

test("spaces after a string are the agent's, unless a number has them too", async () => {
  const textOf = async (number) =>
    stateOf(await fromWalk(`lowest.0 = INTEGER: ${number}`, 'noteText.1 = STRING: a  ')).noteTable
      .noteEntry[0].noteText;
  assert.deepEqual([await textOf('1'), await textOf('1  ')], ['a  ', 'a']);
});

test('no text makes a reader throw', async () => {
  const pick = (words) => fc.constantFrom(...words.split('~'));
  const name = pick(
    `noteText~nameState~linkCost~flags~date~warmth~pointer~age~${SAMPLE}.4.1.5~${SAMPLE}.1.6~iso`,
  );
  const piece = pick(
    `.~.0~.1~.4294967296~."~"~'~[~]~\\~(~)~-~:~,~ ~\n~0~80 ~x~far~é~\0~1e9~STRING: ~OID: ~${'9'.repeat(30)}`,
  );
  const pieces = fc.array(piece, { maxLength: 6 }).map((all) => all.join(''));
  const middle = pick(
    ' ~ = ~ = STRING: ~ = BITS: ~ = OID: ~ = INTEGER: ~ = Hex-STRING: ~ = IpAddress: ~|4e|~|64|~|2x|~|6:delay|value=',
  );
  const line = fc
    .tuple(name, fc.oneof(fc.constant('.0'), pieces), middle, pieces)
    .map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(fc.array(line), async (lines) => {
      for (const read of [readSnmpwalk, readSnmprec]) {
        const twin = await twinOf(read(lines.join('\n'), schema));
        assert.ok(
          twin.kept === twin.read || twin.findings.all.length > 0,
          'a loss went unreported',
        );
      }
    }),
    seeded(300),
  );
});

const notesOf = (twin) => stateOf(twin).noteTable.noteEntry;
const textOf = (base64) => Buffer.from(base64, 'base64').toString();

test('a space at the end of an snmprec value is an octet, unless numbers have one too', async () => {
  const read = async (number) => {
    const lines = [`1.1.0|2|${number}`, '1.6.0|64e|\\xc0\\x00\\x02 ', '2.1.2.1|4|a '];
    return twinOf(readSnmprec(lines.map((line) => `${SAMPLE}.${line}`).join('\n'), schema));
  };
  const exact = await read('1');
  assert.deepEqual(
    [stateOf(exact).scalars.address, notesOf(exact)[0].noteText],
    ['192.0.2.32', 'a '],
  );
  assert.equal(notesOf(await read('1 '))[0].noteText, 'a');
});

test('a number in an Opaque gives the octets that the agent sent', () => {
  const expected = {
    'Opaque: Float: 12.500000': '9f780441480000',
    'Opaque: Float: 48.000000 V': '9f780442400000',
    'Opaque: Double: -2.000000': '9f7908c000000000000000',
    'Opaque: UInt64: 256': '9f7b020100',
    'Opaque: UInt64: 18446744073709551615': '9f7b0900ffffffffffffffff',
    'Opaque: Counter64: 128': '9f76020080',
    'Opaque: Int64: -7': '9f7a01f9',
    'OPAQUE: 12 34 ': '1234',
  };
  for (const [printed, hex] of Object.entries(expected)) {
    const [{ value }] = readSnmpwalk(`.1.3.6.1.4.1.1.0 = ${printed}`, schema);
    assert.equal(value.octets.toString('hex'), hex, printed);
  }
});

test('a line of a string stays text, though it looks like a record', async () => {
  const at = (suffix) => `.${SAMPLE}.${suffix}`;
  const inner = `a\n${at('1.1.0')} = INTEGER: 5\n${at('2.1.3.2')} = STRING: b\nend`;
  const quoted = await fromWalk(
    `${at('2.1.3.1')} = STRING: "${inner}"`,
    `${at('2.1.3.3')} = STRING: "c"`,
  );
  assert.deepEqual(
    notesOf(quoted).map(({ noteRaw }) => textOf(noteRaw)),
    [inner, 'c'],
  );
  assert.deepEqual(summary(quoted), []);

  const text = 'boot\nReason: power on\nnet.ipv4.forward = 1\nlowest.0 = INTEGER: 5';
  const hinted = await fromWalk(`noteText.1 = STRING: ${text}`, 'noteText.2 = STRING: b');
  assert.deepEqual(
    notesOf(hinted).map(({ noteText }) => noteText),
    [text, 'b'],
  );
  assert.match(hinted.findings.lines().join('\n'), /out of order.*lowest/);
});

test("other tools' walks give what snmpwalk's does", async () => {
  const values = {
    '1.2.0': ['Gauge32', '7'],
    '1.5.0': ['TimeTicks', '26:03:04.05'],
    '1.6.0': ['IPAddress', '192.0.2.1'],
    '1.7.0': ['OID', '1.3.6'],
    '1.11.0': ['OctetString', '  00 0A FF 00 01 02'],
    '2.1.2.1': ['OctetString', 'a, b'],
  };
  const linesOf = (line) =>
    Object.entries(values).map(([suffix, [type, value]]) =>
      line(`${SAMPLE}.${suffix}`, type, value),
    );
  const hex = (value, separator) =>
    value.startsWith(' ') ? value.trim().toLowerCase().replaceAll(' ', separator) : value;
  const asn = { Gauge32: 'UNSIGNED', OID: 'OBJECT_ID', OctetString: 'OCTET_STR' };
  const walks = {
    SnmpSoft: [
      'SnmpWalk v1.01 - Copyright (C) 2009 SnmpSoft Company',
      ...linesOf((oid, type, value) => `OID=.${oid}, Type=${type}, Value=${value}`),
      'Total: 6',
    ],
    Paessler: linesOf(
      (oid, type, value) => `${oid} = "${value}" [ASN_${asn[type] ?? type.toUpperCase()}]`,
    ),
    Junos: linesOf((oid, _, value) => `${oid.padEnd(40)} = ${hex(value, ' ')}`),
    SNMP4J: linesOf((oid, _, value) => `${oid} = ${hex(value, ':').replace('26:', '1 day, 2:')}`),
    PySNMP: linesOf(
      (oid, type, value) =>
        `${oid} = ${type}: ${value.startsWith(' ') ? `0x${hex(value, '')}` : value}`,
    ),
    'all in quotes': linesOf((oid, _, value) => `.${oid} = "${hex(value, ':')}"`),
  };
  for (const [tool, lines] of Object.entries(walks)) {
    const twin = await fromWalk(...lines);
    assert.deepEqual(
      stateOf(twin),
      {
        scalars: {
          highest: 7,
          age: 9378405,
          address: '192.0.2.1',
          pointer: '1.3.6',
          mac: '00:0a:ff:00:01:02',
        },
        noteTable: { noteEntry: [{ noteNumber: 1, noteText: 'a, b' }] },
      },
      tool,
    );
    assert.equal(twin.kept, twin.read, tool);
  }
  const ucd = await fromWalk('noteText.1 = "lo"  Hex: 6C 6F ');
  assert.equal(notesOf(ucd)[0].noteText, 'lo');
});

test('a row whose index holds an OID of one arc, or of none, is kept', async () => {
  const before = `.${SAMPLE}.4.1.5.192.0.2.1.1.2.0.10.255.0.1.2.10.0.0.1`;
  const twin = await fromWalk(
    ...['0', '1.5', '2.7.99'].map((oid) => `${before}.${oid} = INTEGER: 1`),
  );
  assert.deepEqual(
    stateOf(twin)
      .linkTable.linkEntry.map(({ linkOid }) => linkOid)
      .sort(),
    ['', '5', '7.99'],
  );
});
