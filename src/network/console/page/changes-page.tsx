import type { Action, Overview, Report, RunView, TransactionView } from '../api.js';
import { linkTo, type Route } from './address.js';
import { Empty, Loaded, Notice, ReportBody, Status, Time } from './parts.js';
import { useReading } from './server.js';

/** Absent when the console is read-only. */
type Act = ((action: Action) => void) | undefined;

const MOST_TRANSACTIONS = 100;

function InDoubt({ transaction, isLogged }: { transaction: TransactionView; isLogged: boolean }) {
  const { device, id, user, run, time } = transaction;
  return (
    <Notice tone="warn">
      <strong>
        {device} is held by the transaction <code>{id}</code>.
      </strong>{' '}
      {user} prepared it at <Time at={time} />
      {run && <> for the run {run}</>}, and the session is gone. Nobody can change {device} until it
      is decided.{' '}
      {isLogged ? (
        <>
          Its run is in the log, so recovery will decide it: <code>lockstep recover</code>.
        </>
      ) : (
        <>
          Run <code>lockstep recover</code> where it was started. If that log is lost, look at what
          the other devices did, and do the same with <code>lockstep transactions commit</code> or{' '}
          <code>abort</code>.
        </>
      )}
    </Notice>
  );
}

function Transactions({ transactions }: { transactions: readonly TransactionView[] }) {
  if (transactions.length === 0)
    return <Empty>No device has an open, prepared or recent transaction.</Empty>;
  return (
    <div class="scroller" tabIndex={0} role="region" aria-label="Transactions">
      <table class="data">
        <thead>
          <tr>
            {['Device', 'State', 'Time', 'User', 'Session', 'Transaction'].map((title) => (
              <th>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {transactions
            .slice(0, MOST_TRANSACTIONS)
            .map(({ device, state, isInDoubt, time, user, sessionId, id }) => (
              <tr class={isInDoubt ? 'marked' : undefined}>
                <td>{device}</td>
                <td>
                  <Status is={isInDoubt ? 'in doubt' : state} />
                </td>
                <td>
                  <Time at={time} />
                </td>
                <td>{user}</td>
                <td>{sessionId}</td>
                <td>{id}</td>
              </tr>
            ))}
        </tbody>
      </table>
    </div>
  );
}

function Activity({ runs, act }: { runs: readonly RunView[]; act: Act }) {
  const reading = useReading<TransactionView[]>('transactions', {}, 'transactions');
  const doubtful = runs.filter(({ status }) => status === 'in-doubt');
  return (
    <>
      <header class="title">
        <h1>Transactions</h1>
        <span class="tools">
          {act && <button onClick={() => act({ kind: 'recover' })}>Recover…</button>}
        </span>
      </header>
      {doubtful.map(({ run }) => (
        <Notice tone="warn">
          The run <a href={linkTo(['changes', run])}>{run}</a> is in doubt: not every device has its
          decision. Recover it once they can all be reached.
        </Notice>
      ))}
      <Loaded reading={reading}>
        {(transactions) => (
          <>
            {transactions
              .filter(({ isInDoubt }) => isInDoubt)
              .map((it) => (
                <InDoubt transaction={it} isLogged={doubtful.some(({ run }) => run === it.run)} />
              ))}
            <Transactions transactions={transactions} />
          </>
        )}
      </Loaded>
    </>
  );
}

function Run({ id, listed, act }: { id: string; listed: RunView | undefined; act: Act }) {
  return (
    <Loaded reading={useReading<Report>('run', { run: id }, 'transactions', 'data')}>
      {(report) => (
        <>
          <header class="title">
            <h1>{listed?.comment ?? 'Run'}</h1>
            <Status is={report.status} />
            <span class="tools">
              {act && report.status === 'committed' && (
                <button onClick={() => act({ kind: 'undo', run: id })}>Undo…</button>
              )}
              {act && report.status === 'in-doubt' && (
                <button onClick={() => act({ kind: 'recover' })}>Recover…</button>
              )}
            </span>
          </header>
          <p class="faint">
            <code>{id}</code> {listed?.operator && `by ${listed.operator}`}{' '}
            <Time at={listed?.time} />
          </p>
          <ReportBody report={report} />
        </>
      )}
    </Loaded>
  );
}

export function ChangesPage({
  overview,
  route,
  act,
}: {
  overview: Overview;
  route: Route;
  act: Act;
}) {
  const [, chosen] = route.steps;
  return (
    <Loaded reading={useReading<RunView[]>('runs', {}, 'transactions', 'data')}>
      {(runs) => (
        <div class="split">
          <nav class="list" aria-label="Runs">
            <a href={linkTo(['changes'])} aria-current={chosen ? undefined : 'page'}>
              Transactions
            </a>
            {runs.map(({ run, status, time, comment, devices }) => (
              <a href={linkTo(['changes', run])} aria-current={run === chosen ? 'page' : undefined}>
                <span>
                  {comment ?? `${devices.length} ${devices.length === 1 ? 'device' : 'devices'}`}
                  <small class="faint below">
                    <Time at={time} />
                  </small>
                </span>
                <Status is={status} />
              </a>
            ))}
            {runs.length === 0 && (
              <Empty>
                No runs yet. Each {overview.plan ? 'apply of the plan' : 'lockstep apply'} will be
                listed here.
              </Empty>
            )}
          </nav>
          <div class="pane">
            {chosen ? (
              <Run
                key={chosen}
                id={chosen}
                listed={runs.find(({ run }) => run === chosen)}
                act={act}
              />
            ) : (
              <Activity runs={runs} act={act} />
            )}
          </div>
        </div>
      )}
    </Loaded>
  );
}
