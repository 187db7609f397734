// What some typedefs demand in their descriptions, beyond their patterns.
import type { ConcreteType } from './alternatives.js';
import { type Misfit, misfit } from './reader.js';

/** Why a text that fits its type's restrictions still means nothing, if so. */
export type MeaningCheck = (text: string) => Misfit | undefined;

const DATE = /^(\d{4,})-(\d\d)-(\d\d)/;
const TIME = /(?:^|T)(\d\d):(\d\d):(\d\d)/i;
const OFFSET = /[+-](\d\d):(\d\d)$/;
const SNMP_DATE = /^(\d+)-(\d+)-(\d+)(?:,(\d+):(\d+):(\d+)(?:\.\d+)?(?:,[+-](\d+):(\d+))?)?$/;
const HIGHEST_ARC = 2 ** 32 - 1;

function numbersIn(pattern: RegExp, text: string): number[] | undefined {
  return pattern.exec(text)?.slice(1).map(Number);
}

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function dateFault([year = 0, month = 0, day = 0]: number[]): string | undefined {
  if (month < 1 || month > 12) return `there is no month ${month}`;
  const isDay = day >= 1 && day <= daysIn(year, month);
  return isDay ? undefined : `month ${month} of ${year} has no day ${day}`;
}

/** Second 60 is a leap second (RFC 3339 5.7). */
function clockFault([hour = 0, minute = 0, second = 0]: number[]): string | undefined {
  if (hour > 23) return `there is no hour ${hour}`;
  if (minute > 59) return `there is no minute ${minute}`;
  return second > 60 ? `there is no second ${second}` : undefined;
}

function offsetFault(offset: number[]): string | undefined {
  return clockFault(offset) && 'an offset from UTC is at most 23:59';
}

function calendarFault(text: string): string | undefined {
  const [date, time, offset] = [DATE, TIME, OFFSET].map((part) => numbersIn(part, text));
  return (date && dateFault(date)) ?? (time && clockFault(time)) ?? (offset && offsetFault(offset));
}

/** RFC 2579. MIBs say "unknown" with no octets, or with zeros. */
function snmpDateFault(text: string): string | undefined {
  if (!/[1-9A-Za-z]/.test(text)) return undefined;
  const fields = numbersIn(SNMP_DATE, text);
  if (!fields) return 'write it as 2024-12-31,23:59:59.0,+1:0';
  return dateFault(fields) ?? clockFault(fields.slice(3)) ?? offsetFault(fields.slice(6));
}

function arcFault(text: string): string | undefined {
  const isTooHigh = /\d{10}/.test(text) && text.split('.').some((arc) => Number(arc) > HIGHEST_ARC);
  return isTooHigh ? `a sub-identifier is at most ${HIGHEST_ARC}` : undefined;
}

const FAULTS: ReadonlyMap<string, (text: string) => string | undefined> = new Map([
  ['ietf-yang-types:date-and-time', calendarFault],
  ['ietf-yang-types:date', calendarFault],
  ['ietf-yang-types:time', calendarFault],
  ['ietf-yang-library:revision-identifier', calendarFault],
  ['openconfig-yang-types:date-and-time', calendarFault],
  ['openconfig-yang-types:date', calendarFault],
  ['SNMPv2-TC:DateAndTime', snmpDateFault],
  ['ietf-yang-types:object-identifier', arcFault],
]);

export function meaningCheckOf(type: ConcreteType): MeaningCheck | undefined {
  if (type.kind !== 'string') return undefined;
  for (const { module, name } of type.typedefs) {
    const faultOf = FAULTS.get(`${module}:${name}`);
    if (!faultOf) continue;
    return (text) => {
      const fault = faultOf(text);
      return fault === undefined ? undefined : misfit(`is not a valid ${name}: ${fault}`);
    };
  }
  return undefined;
}
