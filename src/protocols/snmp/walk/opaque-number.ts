// net-snmp prints the numbers that agents wrap in an Opaque (draft-perkins-opaque-01), not their octets.

const NUMBER =
  /^(?:(Float|Double|Counter64|U?Int64): ?)?([-+]?(?:\d{1,320}(?:\.\d+)?|inf|nan))(?: |$)/i;
const INTEGER_TAGS = new Map([
  ['counter64', 0x76],
  ['int64', 0x7a],
  ['uint64', 0x7b],
]);
const [FLOAT_TAG, DOUBLE_TAG] = [0x78, 0x79];

const wrapped = (tag: number, content: Buffer) => Buffer.of(0x9f, tag, content.length, ...content);

/** In two's complement, with as few octets as hold it. */
function integerOctets(number: bigint): Buffer {
  let size = 1;
  while (BigInt.asIntN(size * 8, number) !== number) size++;
  const hex = BigInt.asUintN(size * 8, number).toString(16);
  return Buffer.from(hex.padStart(size * 2, '0'), 'hex');
}

/** The octets that the agent sent for `Float: 12.500000 V` and its like. */
export function readOpaqueNumber(text: string): Buffer | undefined {
  const [, name, digits = ''] = NUMBER.exec(text.trim()) ?? [];
  // -Oq leaves the kind out. Six decimals still tell a float, the usual kind, from an integer.
  const kind = name?.toLowerCase() ?? (/\.\d{6}$/.test(digits) ? 'float' : undefined);
  if (kind === undefined) return undefined;
  const tag = INTEGER_TAGS.get(kind);
  if (tag !== undefined)
    return /^-?\d{1,20}$/.test(digits) ? wrapped(tag, integerOctets(BigInt(digits))) : undefined;
  const number = Number(digits.replace(/inf/i, 'Infinity'));
  const octets = Buffer.alloc(kind === 'float' ? 4 : 8);
  if (kind === 'float') octets.writeFloatBE(number);
  else octets.writeDoubleBE(number);
  return wrapped(kind === 'float' ? FLOAT_TAG : DOUBLE_TAG, octets);
}
