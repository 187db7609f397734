// What a subscriber asks for (RFC 8639 2.4, RFC 8641 4.4). Times are milliseconds since the epoch.
import { quoted } from '../../base/index.js';
import type { JsonData } from '../../codec/index.js';
import type { Capabilities } from '../capabilities.js';
import { invalidParameter } from '../datastore/refusals.js';
import { STREAM } from '../events/notifier.js';
import { badElement, type Fields, type Parameters } from '../operations/parameters.js';
import type { NmdaDatastore } from '../read/query.js';
import type { Filter } from './filters.js';
import { periodTooShort, refusal } from './refusals.js';

export interface Periodic {
  readonly kind: 'periodic';
  readonly periodMs: number;
  readonly anchorTime: number | undefined;
}

export interface OnChange {
  readonly kind: 'on-change';
  readonly dampeningMs: number;
  readonly syncOnStart: boolean;
  /** The patch operations to leave out. */
  readonly excluded: readonly string[];
}

export interface Terms {
  /** This and `trigger` are absent in a subscription to the event stream. */
  readonly datastore: NmdaDatastore | undefined;
  readonly trigger: Periodic | OnChange | undefined;
  readonly filter: Filter | undefined;
  readonly replayFrom: number | undefined;
  readonly stopTime: number | undefined;
}

const MS_PER_CENTISECOND = 10;

/** The datastore that `establish-subscription` names; undefined for the event stream. */
export function targetIn(input: Parameters, capabilities: Capabilities): NmdaDatastore | undefined {
  const identity = input.optional('datastore');
  if (identity === undefined) {
    const stream = input.optional('stream');
    if (stream === STREAM) return undefined;
    if (stream === undefined)
      throw badElement('missing-element', 'stream', 'name a <stream> or a <datastore>');
    throw invalidParameter(`there is no stream ${quoted(stream)}; the only one is ${STREAM}`);
  }
  const offered = [...capabilities.datastores, 'intended', 'operational'] as const;
  const name = offered.find((each) => identity === `ietf-datastores:${each}`);
  if (name) return name;
  const message = `there is no datastore ${identity}; there are ${offered.join(', ')}`;
  throw refusal('datastore-not-subscribable', message);
}

/** The terms that `input` gives. What it leaves out stays as it is in `earlier`. */
export function termsIn(
  input: Parameters,
  { datastore, filter }: Pick<Terms, 'datastore' | 'filter'>,
  minPeriodMs: number,
  earlier?: Terms,
): Terms {
  const trigger = triggerIn(input, earlier?.trigger);
  if (datastore && !trigger)
    throw badElement('missing-element', 'periodic', 'add <periodic> or <on-change>');
  if (!datastore && trigger)
    throw invalidParameter(`<${trigger.kind}> is for a datastore, not a stream`);
  if (earlier && trigger?.kind !== earlier.trigger?.kind) {
    throw invalidParameter(
      'a subscription cannot change between periodic and on-change; establish another',
    );
  }
  if (trigger?.kind === 'on-change' && datastore === 'candidate') {
    throw refusal('on-change-unsupported', 'the candidate has only periodic subscriptions');
  }
  if (trigger?.kind === 'periodic' && trigger.periodMs < minPeriodMs) {
    const operation = earlier ? 'modify-subscription' : 'establish-subscription';
    throw periodTooShort(operation, Math.ceil(minPeriodMs / MS_PER_CENTISECOND));
  }
  const [replayFrom, stopTime] = [timeIn(input, 'replay-start-time'), timeIn(input, 'stop-time')];
  if (replayFrom !== undefined && replayFrom > Date.now()) {
    throw invalidParameter('replay-start-time is in the future');
  }
  if (stopTime !== undefined && stopTime <= (replayFrom ?? Date.now())) {
    throw invalidParameter(
      `stop-time must be after ${replayFrom === undefined ? 'now' : 'replay-start-time'}`,
    );
  }
  return {
    datastore,
    trigger,
    filter: filter ?? earlier?.filter,
    replayFrom: replayFrom ?? earlier?.replayFrom,
    stopTime: stopTime ?? earlier?.stopTime,
  };
}

function triggerIn(input: Parameters, earlier: Terms['trigger']): Terms['trigger'] {
  const [periodic, onChange] = [input.within('periodic'), input.within('on-change')];
  if (periodic) {
    const period = periodic.optional('period') ?? input.missing('period');
    const kept = earlier?.kind === 'periodic' ? earlier.anchorTime : undefined;
    const anchorTime = timeIn(periodic, 'anchor-time') ?? kept;
    return { kind: 'periodic', periodMs: Number(period) * MS_PER_CENTISECOND, anchorTime };
  }
  if (!onChange) return earlier;
  const dampeningMs = Number(onChange.optional('dampening-period')) * MS_PER_CENTISECOND;
  if (earlier?.kind === 'on-change') return { ...earlier, dampeningMs };
  const syncOnStart = onChange.optional('sync-on-start') !== 'false';
  return {
    kind: 'on-change',
    dampeningMs,
    syncOnStart,
    excluded: onChange.values('excluded-change'),
  };
}

function timeIn(fields: Fields, name: string): number | undefined {
  const text = fields.optional(name);
  const time = text === undefined ? undefined : Date.parse(text);
  if (Number.isNaN(time)) throw invalidParameter(`${name} ${quoted(text ?? '')} is not a time`);
  return time;
}

/** The terms as `/subscriptions` and `subscription-modified` show them. */
export function describeTerms({
  datastore,
  trigger,
  filter,
  replayFrom,
  stopTime,
}: Terms): Record<string, JsonData | undefined> {
  const iso = (time: number | undefined) =>
    time === undefined ? undefined : new Date(time).toISOString();
  const common = {
    ...(filter && { [filter.given[0]]: filter.given[1] }),
    'stop-time': iso(stopTime),
    encoding: 'encode-xml',
  };
  if (!datastore || !trigger)
    return { ...common, stream: STREAM, 'replay-start-time': iso(replayFrom) };
  const details =
    trigger.kind === 'periodic'
      ? { period: trigger.periodMs / MS_PER_CENTISECOND, 'anchor-time': iso(trigger.anchorTime) }
      : {
          'dampening-period': trigger.dampeningMs / MS_PER_CENTISECOND,
          'sync-on-start': trigger.syncOnStart,
          'excluded-change': trigger.excluded,
        };
  return { ...common, datastore: `ietf-datastores:${datastore}`, [trigger.kind]: details };
}
