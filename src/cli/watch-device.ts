import type { Command } from 'commander';
import { printable } from '../base/index.js';
import { readableJson, readableLines } from '../codec/index.js';
import {
  watchPath,
  type Client,
  type Watched,
  type WatchedEdit,
  type WatchOptions,
} from '../network/index.js';
import { printLines } from './output/print-lines.js';
import { schemasOf } from './show-device.js';

type Flags = Omit<WatchOptions, 'signal'> & { count?: number; json?: boolean };

function* editLines(
  time: string,
  { operation, path, place, value }: WatchedEdit,
): Iterable<string> {
  const [node] = value;
  yield [time, operation, path, place, node?.value].filter((it) => it !== undefined).join(' ');
  yield* readableLines(node?.children ?? [], '  ');
}

function* textOf(update: Watched): Iterable<string> {
  const { time } = update;
  if (update.kind === 'changes') {
    for (const edit of update.edits) yield* editLines(time, edit);
  } else if (update.kind === 'contents') {
    yield `${time} ${update.contents.length > 0 ? 'contents' : 'nothing is there'}`;
    yield* readableLines(update.contents, '  ');
  } else yield `${time} ${update.kind} by the device`;
}

function jsonOf(update: Watched): unknown {
  if (update.kind === 'contents') return { ...update, contents: readableJson(update.contents) };
  if (update.kind !== 'changes') return update;
  const edits = update.edits.map(({ value, ...edit }) => ({
    ...edit,
    value: value.length > 0 ? readableJson(value) : undefined,
  }));
  return { ...update, edits };
}

/** Ends without an error on Ctrl-C, after `--count` updates, or when nobody reads the output. */
export async function watchDevice(client: Client, command: Command, path: string): Promise<void> {
  const { count = Infinity, json, ...options } = command.opts<Flags>();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const schemas = await schemasOf(client, command);
  process.once('SIGINT', stop).once('SIGTERM', stop).stdout.once('error', stop);
  let printed = 0;
  try {
    for await (const update of watchPath(client, schemas, path, {
      ...options,
      signal: stopper.signal,
    })) {
      await printLines(
        Array.from(json ? [JSON.stringify(jsonOf(update))] : textOf(update), printable),
      );
      const isData = update.kind === 'contents' || update.kind === 'changes';
      if (isData && ++printed >= count) return;
    }
  } catch (error) {
    if (error !== stopper.signal.reason) throw error;
  }
}
