// Apply, undo and recover. Each is shown first, and is carried out only if it is still what was shown.
import { createHash } from 'node:crypto';
import { messageOf } from '../../base/index.js';
import { apply } from '../coordinator/apply.js';
import type { CoordinatorOptions } from '../coordinator/coordinator-options.js';
import { recover } from '../coordinator/recover.js';
import type { RunEvent, RunResult } from '../coordinator/results.js';
import type { RunOptions } from '../coordinator/run/run-job.js';
import { undo } from '../coordinator/undo.js';
import type { Action, Preview, Progress, Report } from './api.js';
import { HttpError } from './http/guard.js';
import type { Call } from './http/listen.js';
import { forecastReport, recoveryReport, runReport } from './reports.js';
import type { PlanSource } from './watched-network.js';

const OUTDATED =
  'The plan or the network has changed since this was shown, so nothing was done. Look again.';

const digestOf = ({ devices }: Report) =>
  createHash('sha256')
    .update(
      JSON.stringify(
        devices.flatMap(({ name, diff, outcome }) =>
          diff.length > 0 || outcome ? [[name, diff]] : [],
        ),
      ),
    )
    .digest('hex');

function readRequest({ body }: Call): { action: Action; digest: unknown } {
  const { action, digest } = Object(body) as { action?: unknown; digest?: unknown };
  const { kind, run, comment } = Object(action) as Record<string, unknown>;
  if (kind === 'recover') return { action: { kind }, digest };
  if (kind === 'undo' && typeof run === 'string') return { action: { kind, run }, digest };
  if (kind !== 'apply')
    throw new HttpError(400, 'the action is apply, undo with a run, or recover');
  return {
    action: { kind, comment: typeof comment === 'string' && comment ? comment : undefined },
    digest,
  };
}

function progressOf(event: RunEvent): Progress | undefined {
  if (event.type === 'settled') return { device: event.device, step: event.outcome };
  return 'device' in event ? { device: event.device, step: event.type } : undefined;
}

export class Actions {
  readonly #stopping = new AbortController();
  #current: Promise<unknown> | undefined;

  constructor(
    private readonly source: PlanSource | undefined,
    private readonly place: CoordinatorOptions,
    private readonly onEnded: () => void,
  ) {}

  async preview(call: Call): Promise<Preview> {
    const { action } = readRequest(call);
    const report =
      action.kind === 'recover'
        ? recoveryReport(await recover({ ...this.place, dryRun: true }))
        : forecastReport(await this.#run(action, { dryRun: true }));
    const hasWork = report.devices.some(({ diff }) => diff.length > 0 || action.kind === 'recover');
    const canGoAhead = hasWork && (action.kind === 'recover' || report.status === 'checked');
    return { ...report, digest: digestOf(report), canGoAhead };
  }

  /** A run goes on to its end even if the page goes away. */
  async carryOut(call: Call): Promise<void> {
    const { action, digest } = readRequest(call);
    if (this.#current) throw new HttpError(409, 'another action is under way; wait for its end');
    const reply = call.stream('application/x-ndjson');
    const send = (line: Progress | undefined) => line && reply.write(`${JSON.stringify(line)}\n`);
    const report = this.#act(action, digest, (event) => send(progressOf(event))).catch(
      (error: unknown): Report => ({ status: 'failed', notes: [messageOf(error)], devices: [] }),
    );
    this.#current = report;
    send({ report: await report });
    this.#current = undefined;
    reply.end();
    this.onEnded();
  }

  /** Aborts a run that is not decided yet, and waits for one that is. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#current;
  }

  async #act(action: Action, digest: unknown, onEvent: (event: RunEvent) => void): Promise<Report> {
    const outdated: Report = { status: 'aborted', notes: [OUTDATED], devices: [] };
    if (action.kind === 'recover') {
      const shown = recoveryReport(await recover({ ...this.place, dryRun: true }));
      return digestOf(shown) === digest
        ? recoveryReport(await recover({ ...this.place, onEvent }))
        : outdated;
    }
    const check = { isSame: true };
    const confirm = (dryRun: RunResult) =>
      (check.isSame = digestOf(forecastReport(dryRun)) === digest);
    const result = await this.#run(action, { confirm, onEvent });
    return check.isSame ? runReport(result) : outdated;
  }

  async #run(action: Exclude<Action, { kind: 'recover' }>, own: RunOptions): Promise<RunResult> {
    const options = { ...this.place, ...own, signal: this.#stopping.signal };
    if (action.kind === 'undo') return undo(action.run, options);
    if (!this.source) throw new HttpError(400, 'this console was started without a plan');
    return apply(await this.source.read(), { ...options, comment: action.comment });
  }
}
