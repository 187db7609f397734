import { memo, quoted } from '../../../base/index.js';
import type { Schema, YangType } from '../schema.js';
import { alternativesOf, type ConcreteType } from './alternatives.js';
import { binaryReader } from './binary-reader.js';
import { readInstancePath, writeInstancePath } from './instance-path.js';
import { meaningCheckOf } from './meaning-checks.js';
import { bitsReader, enumerationReader, identityReader, wordReader } from './name-readers.js';
import { canonicalNames, type NameResolver } from './name-resolver.js';
import { decimalReader, integerReader } from './number-readers.js';
import { type Misfit, misfit, type Reader } from './reader.js';
import { stringReader } from './string-reader.js';
import { ValueError } from './value-error.js';

/** Gives the canonical form of `text`, or throws ValueError. */
export type ValueParser = (text: string, names: NameResolver) => string;

const parsers = new WeakMap<YangType, ValueParser>();
const readers = new WeakMap<ConcreteType, Reader>();

const NOT_EMPTY = misfit('is not allowed, since a leaf of type empty has no value');
const MOST_EXPLAINED = 6;

export function parseValue(type: YangType, text: string, names: NameResolver): string {
  return valueParser(type)(text, names);
}

/**
 * Like {@link parseValue}, for a value that was accepted before dates and the like were checked
 * for their meaning. One that fails only such a check is kept, and `warn` is told why.
 */
export function parseStoredValue(
  type: YangType,
  text: string,
  names: NameResolver,
  warn: (reason: string) => void,
): string {
  try {
    return parseValue(type, text, names);
  } catch (error) {
    if (!(error instanceof ValueError) || error.tooBig) throw error;
    const values = alternativesOf(type).map((each) => readerOf(each)(text, names));
    const value = values.find((each) => typeof each === 'string');
    if (value === undefined) throw error;
    warn(error.message);
    return value;
  }
}

/** For many values of one type. */
export function valueParser(type: YangType): ValueParser {
  return memo(parsers, type, makeParser);
}

/** The first of a type's alternatives that a canonical value fits. */
export function typeOfValue(
  type: YangType,
  canonical: string,
  schema: Schema,
): ConcreteType | undefined {
  const names = canonicalNames(schema);
  return alternativesOf(type).find((each) => readerOf(each)(canonical, names) === canonical);
}

function makeParser(type: YangType): ValueParser {
  const alternatives = alternativesOf(type);
  const reads = alternatives.map(checkingReaderOf);
  return (text, names) => {
    for (const read of reads) {
      const value = read(text, names);
      if (typeof value === 'string') return value;
    }
    return parseTrimmed(alternatives, text, names);
  };
}

/** Whitespace is part of a string, but around any other value it is only layout. */
function parseTrimmed(
  alternatives: readonly ConcreteType[],
  text: string,
  names: NameResolver,
): string {
  const trimmed = text.trim();
  const misfits: [Misfit, string][] = [];
  for (const type of alternatives) {
    const tried = type.kind === 'string' ? text : trimmed;
    const result = checkingReaderOf(type)(tried, names);
    if (typeof result === 'string') return result;
    misfits.push([result, tried]);
  }
  const reasons = new Set(
    misfits.slice(0, MOST_EXPLAINED).map(([{ explain }, tried]) => explain(tried)),
  );
  const restriction = misfits.length === 1 ? misfits[0]?.[0].restriction : undefined;
  const reason =
    reasons.size > 1
      ? `fits no type of its union: it ${[...reasons].join('; it ')}`
      : [...reasons].join();
  throw new ValueError(restriction?.errorMessage ?? `${quoted(text)} ${reason}`, {
    appTag: restriction?.errorAppTag,
  });
}

/** For new values. Those that are stored already need only fit the type's restrictions. */
function checkingReaderOf(type: ConcreteType): Reader {
  const [read, check] = [readerOf(type), meaningCheckOf(type)];
  if (!check) return read;
  return (text, names) => {
    const value = read(text, names);
    return (typeof value === 'string' ? check(value) : undefined) ?? value;
  };
}

function readerOf(type: ConcreteType): Reader {
  return memo(readers, type, makeReader);
}

function makeReader(type: ConcreteType): Reader {
  switch (type.kind) {
    case 'integer':
      return integerReader(type);
    case 'decimal64':
      return decimalReader(type);
    case 'string':
      return stringReader(type);
    case 'binary':
      return binaryReader(type);
    case 'boolean':
      return wordReader(['true', 'false']);
    case 'empty':
      return (text) => (text === '' ? '' : NOT_EMPTY);
    case 'enumeration':
      return enumerationReader(type);
    case 'bits':
      return bitsReader(type);
    case 'identityref':
      return identityReader(type);
    case 'instance-identifier':
      return readInstanceIdentifier;
  }
}

function readInstanceIdentifier(text: string, names: NameResolver): string | Misfit {
  try {
    return writeInstancePath(readInstancePath(text, names, parseValue));
  } catch (error) {
    if (!(error instanceof ValueError) || error.tooBig) throw error;
    return misfit(`is not an instance-identifier: ${error.message}`);
  }
}
