import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Action, Overview, TransactionView } from '../api.js';
import { ActionDialog } from './action-dialog.js';
import { linkTo, useRoute } from './address.js';
import { ChangesPage } from './changes-page.js';
import { DevicePage } from './device-page.js';
import { NetworkPage } from './network-page.js';
import { Loaded, Notice, Status } from './parts.js';
import { Changes, useChangeFeed, useReading } from './server.js';

const MOST_NAMED = 6;

function LostDevices({ devices }: Pick<Overview, 'devices'>) {
  const lost = devices
    .filter(({ reachability }) => reachability === 'lost')
    .map(({ name }) => name);
  if (lost.length === 0) return null;
  const more = lost.length > MOST_NAMED ? ` and ${lost.length - MOST_NAMED} more` : '';
  return (
    <a href={linkTo(['device', lost[0] ?? ''])}>
      <Status is="lost" /> {lost.slice(0, MOST_NAMED).join(', ') + more}
    </a>
  );
}

function Console({ overview, isLost }: { overview: Overview; isLost: boolean }) {
  const route = useRoute();
  const [action, setAction] = useState<Action>();
  const transactions = useReading<TransactionView[]>('transactions', {}, 'transactions').value;
  const { plan, planError, readOnly } = overview;
  const pages = { ...(plan && { network: 'Network' }), device: 'Devices', changes: 'Changes' };
  const page = Object.keys(pages).find((name) => name === route.steps[0]) ?? Object.keys(pages)[0];
  const act = readOnly || isLost ? undefined : setAction;
  useEffect(() => {
    document.title = [...route.steps.slice(1).reverse(), plan, 'Lockstep']
      .filter(Boolean)
      .join(' · ');
  }, [route, plan]);
  return (
    <>
      <header class="bar">
        <strong>Lockstep</strong>
        {plan && <span class="faint">{plan}</span>}
        <nav class="tabs" aria-label="Views">
          {Object.entries(pages).map(([name, title]) => (
            <a href={linkTo([name])} aria-current={name === page ? 'page' : undefined}>
              {title}{' '}
              {name === 'changes' && transactions?.some((it) => it.isInDoubt) && (
                <Status is="in doubt" />
              )}
            </a>
          ))}
        </nav>
        <span class="tools">
          <LostDevices devices={overview.devices} />
          {readOnly && <span class="faint">read-only</span>}
          {act && plan && (
            <button class="primary" onClick={() => act({ kind: 'apply' })}>
              Apply plan…
            </button>
          )}
        </span>
      </header>
      {isLost && (
        <Notice tone="bad">
          The console's server is lost, so what you see may be out of date. The page will catch up
          when it is back.
        </Notice>
      )}
      {planError && (
        <Notice tone="bad">
          The plan cannot be read, so its last good version is shown. {planError}
        </Notice>
      )}
      <main>
        {page === 'network' && <NetworkPage overview={overview} route={route} />}
        {page === 'device' && <DevicePage overview={overview} route={route} />}
        {page === 'changes' && <ChangesPage overview={overview} route={route} act={act} />}
      </main>
      {action && <ActionDialog action={action} onClose={() => setAction(undefined)} />}
    </>
  );
}

function Page({ isLost }: { isLost: boolean }) {
  const reading = useReading<Overview>('overview', {}, 'overview');
  return (
    <Loaded reading={reading}>
      {(overview) => <Console overview={overview} isLost={isLost} />}
    </Loaded>
  );
}

function App() {
  const { counts, isLost } = useChangeFeed();
  return (
    <Changes.Provider value={counts}>
      <Page isLost={isLost} />
    </Changes.Provider>
  );
}

render(<App />, document.body);
