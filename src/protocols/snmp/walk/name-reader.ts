import {
  MAX_ARCS,
  oidMapOf,
  parseOid,
  type MibObject,
  type Oid,
  type OidMap,
} from '../../../models/mib/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { OidNames } from './oid-names.js';
import { readIndex, type ValueReader } from './printed-index.js';
import { readPrintedValue } from './printed-value.js';
import type { Loss } from './reading.js';

/** A label or number, a string in either quotes, or anything in brackets (-OX). */
const SEGMENT = /\.?(?:([\w-]+|\\?(["']).*?\2(?=$|\.))|\[(.*?)\](?=$|[.[]))/gsy;
const LONGEST_NAME = 4096;

export type Resolved =
  | { readonly oid: Oid; readonly object: MibObject | undefined }
  | { readonly subject: string; readonly loss: Loss };

const UNKNOWN_NAME =
  'no loaded MIB has this name, or several do; add its MIB with --mib, or walk again with -On';

const NO_PREFIX = 'the start of the OID was left off, as -Ou does; walk again with -On';

function segmentsOf(path: string): string[] | undefined {
  const matches = path.length > LONGEST_NAME ? [] : [...path.matchAll(SEGMENT)];
  const isWhole = matches.reduce((length, [match]) => length + match.length, 0) === path.length;
  return isWhole && matches.length <= MAX_ARCS
    ? matches.map((match) => match[1] ?? match[3] ?? '')
    : undefined;
}

/** Reads OIDs in each form that snmpwalk prints: -On, -OS, -Os, -Of, -Ou, -OX, and with no MIBs. */
export class NameReader {
  private readonly map: OidMap;
  private readonly names: OidNames;

  constructor(schema: Schema) {
    this.map = oidMapOf(schema);
    this.names = new OidNames(schema);
  }

  resolve(name: string): Resolved {
    const numeric = parseOid(name.replace(/^\.?iso(?=\.\d)/, '1'));
    if (numeric && (numeric[0] ?? 0) > 2)
      return { subject: 'the file', loss: { problem: NO_PREFIX, example: name } };
    if (numeric) return { oid: numeric, object: this.map.objectAt(numeric) };
    const [prefix = '', module] = /^([\w-]+)::/.exec(name) ?? [];
    const segments = segmentsOf(name.slice(prefix.length)) ?? [];
    let known: Oid = [];
    let isLost = false;
    for (const [at, segment] of segments.entries()) {
      const arc = parseOid(segment);
      const next: Oid | undefined = arc
        ? isLost
          ? undefined
          : [...known, ...arc]
        : this.names.find(module, segment, known);
      // A full path may pass through nodes that we have no names for.
      isLost = !next;
      if (isLost && (known.length === 0 || module !== undefined)) break;
      known = next ?? known;
      const object = next && this.map.objectAt(next);
      if (object)
        return this.instance(object, [
          ...known.slice(object.oid.length).map(String),
          ...segments.slice(at + 1),
        ]);
    }
    if (!isLost && known.length > 0) return { oid: known, object: undefined };
    const label = segments.findLast((segment) => /^[a-z]\w*[A-Z]/.test(segment)) ?? segments[0];
    return {
      subject: module ?? label ?? 'the file',
      loss: { problem: UNKNOWN_NAME, example: name },
    };
  }

  /** An OID that is a value. */
  readonly readOid = (name: string): Oid | Loss => {
    const resolved = this.resolve(name);
    if ('oid' in resolved) return resolved.oid;
    const { problem } = resolved.loss;
    const unknown = 'the value is a name that no loaded MIB has; walk again with -On';
    return { problem: problem === UNKNOWN_NAME ? unknown : problem, example: name };
  };

  private instance(object: MibObject, segments: readonly string[]): Resolved {
    const readValue: ValueReader = (text, codec) =>
      readPrintedValue(text, { syntax: codec?.syntax, isHinted: false, readOid: this.readOid });
    const suffix = readIndex(segments, object.table?.index ?? [], readValue);
    if ('problem' in suffix)
      return { subject: object.table?.list.name ?? object.leaf.name, loss: suffix };
    return { oid: [...object.oid, ...suffix], object };
  }
}
