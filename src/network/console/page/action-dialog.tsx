// Shows what an action would do, asks, and then follows it device by device.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Action, Preview, Progress, Report } from '../api.js';
import { Empty, Notice, ReportBody, Status } from './parts.js';
import { linesOf, messageOf, request } from './server.js';

const WORDS = {
  apply: {
    title: 'Apply the plan',
    verb: 'Apply',
    idle: 'Every device is as the plan says already.',
  },
  undo: { title: 'Undo the run', verb: 'Undo', idle: 'There is nothing to undo.' },
  recover: { title: 'Recover', verb: 'Recover', idle: 'No run needs recovery.' },
};

function useAction(action: Action) {
  const [preview, setPreview] = useState<Preview>();
  const [steps, setSteps] = useState<ReadonlyMap<string, string>>();
  const [report, setReport] = useState<Report>();
  const [error, setError] = useState<string>();
  const fail = (thrown: unknown) => setError(messageOf(thrown));
  useEffect(() => {
    request('preview', { action })
      .then(async (response) => setPreview((await response.json()) as Preview))
      .catch(fail);
  }, [action]);

  async function carryOut(comment: string): Promise<void> {
    setSteps(new Map(preview?.devices.map(({ name }) => [name, 'waiting'])));
    const response = await request('act', {
      action: { ...action, comment },
      digest: preview?.digest,
    });
    try {
      for await (const line of linesOf<Progress>(response)) {
        if ('report' in line) {
          setReport(line.report);
          return;
        }
        setSteps((old) => new Map(old).set(line.device, line.step));
      }
    } catch {
      // The reply broke off, which the next line says.
    }
    throw new Error(
      "The console's server was lost during the run. Look under Changes for its outcome.",
    );
  }
  return {
    preview,
    steps,
    report,
    error,
    start: (comment: string) => void carryOut(comment).catch(fail),
  };
}

export function ActionDialog({ action, onClose }: { action: Action; onClose: () => void }) {
  const { preview, steps, report, error, start } = useAction(action);
  const [comment, setComment] = useState('');
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const { title, verb, idle } = WORDS[action.kind];
  const isAsking = preview?.canGoAhead === true && !steps;
  return (
    <dialog ref={dialog} onClose={onClose} aria-label={title}>
      <header class="title">
        <h1>{title}</h1>
        {report && <Status is={report.status} />}
      </header>
      <div class="dialog-body" aria-live="polite">
        {error !== undefined && <Notice tone="bad">{error}</Notice>}
        {!preview && error === undefined && <Empty>Working out what would change…</Empty>}
        {preview && !steps && <ReportBody report={preview} />}
        {preview && preview.devices.length + preview.notes.length === 0 && <Empty>{idle}</Empty>}
        {steps && !report && (
          <ul class="steps">
            {Array.from(steps, ([device, step]) => (
              <li>
                <strong>{device}</strong> <Status is={step} />
              </li>
            ))}
          </ul>
        )}
        {report && <ReportBody report={report} />}
      </div>
      <footer>
        {isAsking && action.kind === 'apply' && (
          <input
            aria-label="Comment"
            placeholder="Comment, for the history"
            onInput={({ currentTarget }) => setComment(currentTarget.value)}
          />
        )}
        <button autofocus onClick={() => dialog.current?.close()}>
          {isAsking ? 'Cancel' : 'Close'}
        </button>
        {isAsking && (
          <button class="primary" onClick={() => start(comment)}>
            {verb}
          </button>
        )}
      </footer>
    </dialog>
  );
}
