import { useState } from 'preact/hooks';
import type { DeviceStatus, DeviceSummary, Overview, Report, TablePage } from '../api.js';
import { linkTo, type Options, type Route } from './address.js';
import { DataTable, SearchBox } from './data-table.js';
import { ModelBrowser } from './model-browser.js';
import { Empty, Loaded, Notice, ReportBody, Status, Time } from './parts.js';
import { useReading } from './server.js';

const TABS = {
  summary: 'Summary',
  interfaces: 'Interfaces',
  lsps: 'LSPs',
  labels: 'Labels',
  tunnels: 'Tunnels',
  ldp: 'LDP',
  pseudowires: 'Pseudowires',
  vrfs: 'VRFs',
  data: 'All data',
};

/** Each table's title, and the tab that has it. */
const TABLES: Readonly<Record<string, readonly [title: string, tab: string]>> = {
  ...Object.fromEntries(Object.entries(TABS).map(([tab, title]) => [tab, [title, tab]])),
  ldpEntities: ['LDP entities', 'ldp'],
  ldpSessions: ['LDP sessions', 'ldp'],
  vrfRoutes: ['VRF routes', 'vrfs'],
};

const titleOf = (table: string) => TABLES[table]?.[0] ?? table;

function Drift({ device }: { device: string }) {
  return (
    <Loaded reading={useReading<Report>('drift', {}, 'data')}>
      {(report) => {
        const devices = report.devices.filter(({ name }) => name === device);
        if (devices.length === 0 && report.status === 'failed') {
          return <Empty>It cannot be compared until the plan's other devices can be read.</Empty>;
        }
        if (devices.length + report.notes.length === 0)
          return <Empty>{device} is as the plan says.</Empty>;
        return <ReportBody report={{ ...report, devices }} />;
      }}
    </Loaded>
  );
}

function Summary({ device, options }: { device: string; options: Options }) {
  return (
    <Loaded reading={useReading<DeviceSummary>('summary', { ...options, device }, 'data')}>
      {({ counts, configured, modules, lastCommit }) => (
        <>
          <ul class="counts">
            {counts.map(({ name, total, byStatus }) => (
              <li>
                <a href={linkTo(['device', device, TABLES[name]?.[1] ?? name])}>{titleOf(name)}</a>
                <strong>{total.toLocaleString('en')}</strong>
                {Object.entries(byStatus).map(([status, count]) => (
                  <span>
                    <Status is={status} /> {count.toLocaleString('en')}
                  </span>
                ))}
              </li>
            ))}
          </ul>
          <p class="faint">
            It serves {modules} modules.{' '}
            {configured && `Configured: ${configured.join(', ') || 'nothing'}. `}
            {lastCommit && (
              <>
                Last commit: number {lastCommit.number}, by {lastCommit.user}, at{' '}
                <Time at={lastCommit.time} />.
              </>
            )}
          </p>
        </>
      )}
    </Loaded>
  );
}

function Tables({ device, view, options }: { device: string; view: string; options: Options }) {
  return (
    <Loaded reading={useReading<TablePage[]>('table', { ...options, device, view }, 'data')}>
      {(pages) =>
        pages.map((page) => (
          <section key={page.name}>
            {pages.length > 1 && <h2>{titleOf(page.name)}</h2>}
            <DataTable
              page={page}
              options={options}
              whenEmpty={`${device} has no rows in this table. What other models hold is under All data.`}
            />
          </section>
        ))
      }
    </Loaded>
  );
}

function Device(props: { status: DeviceStatus; tab: string; options: Options; hasPlan: boolean }) {
  const { status, tab, hasPlan } = props;
  const { name, address, reachability, reason } = status;
  const [refresh, setRefresh] = useState(Date.now);
  const options: Options = { ...props.options, refresh: String(refresh) };
  const view = `${tab} ${options.path ?? ''}`;
  return (
    <>
      <header class="title">
        <h1>{name}</h1>
        <span class="faint">{address}</span>
        <Status is={reachability} />
        <span class="tools">
          {tab !== 'summary' && <SearchBox key={view} options={options} />}
          <button onClick={() => setRefresh(Date.now())}>Refresh</button>
        </span>
      </header>
      <nav class="tabs" aria-label="Tables">
        {Object.entries(TABS).map(([key, title]) => (
          <a href={linkTo(['device', name, key])} aria-current={key === tab ? 'page' : undefined}>
            {title}
          </a>
        ))}
      </nav>
      {reachability === 'lost' ? (
        <Notice tone="bad">
          {name} is lost: {reason}. The console keeps trying.
        </Notice>
      ) : reachability === 'connecting' ? (
        <Empty>Connecting…</Empty>
      ) : tab === 'summary' ? (
        <>
          <Summary device={name} options={options} />
          {hasPlan && <h2>Against the plan</h2>}
          {hasPlan && <Drift device={name} />}
        </>
      ) : tab === 'data' ? (
        <ModelBrowser key={view} device={name} options={options} />
      ) : (
        <Tables key={view} device={name} view={tab} options={options} />
      )}
    </>
  );
}

export function DevicePage({ overview, route }: { overview: Overview; route: Route }) {
  const [, name = overview.devices[0]?.name, tab = 'summary'] = route.steps;
  const status = overview.devices.find((device) => device.name === name);
  return (
    <div class="split">
      <nav class="list" aria-label="Devices">
        {overview.devices.map((device) => (
          <a
            href={linkTo(['device', device.name, tab])}
            aria-current={device === status ? 'page' : undefined}
          >
            {device.name}
            {device.reachability !== 'reachable' && <Status is={device.reachability} />}
          </a>
        ))}
      </nav>
      <div class="pane">
        {status ? (
          <Device
            key={name}
            status={status}
            tab={tab}
            options={route.options}
            hasPlan={overview.plan !== undefined}
          />
        ) : (
          <Empty>There is no device {name}. Choose one from the list.</Empty>
        )}
      </div>
    </div>
  );
}
