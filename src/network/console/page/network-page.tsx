import type { NetworkView, Overview, PathView, Report, ServiceView } from '../api.js';
import { linkTo, type Route } from './address.js';
import { SearchBox } from './data-table.js';
import { Empty, Loaded, Notice, ReportBody, Status } from './parts.js';
import { useReading, type Reading } from './server.js';
import { Topology } from './topology.js';

const MOST_LISTED = 200;

const isBroken = ({ paths }: ServiceView) => paths.some(({ fault }) => fault);

function ServiceList({
  services,
  chosen,
  route,
}: {
  services: readonly ServiceView[];
  chosen?: ServiceView;
  route: Route;
}) {
  const { search } = route.options;
  const matching = services
    .filter(({ name }) => name.toLowerCase().includes(search?.toLowerCase() ?? ''))
    .sort((a, b) => Number(isBroken(b)) - Number(isBroken(a)));
  return (
    <nav class="list" aria-label="Services">
      {services.length > 10 && <SearchBox options={route.options} />}
      <a href={linkTo(['network'], { search })} aria-current={chosen ? undefined : 'page'}>
        Whole network
      </a>
      {matching.slice(0, MOST_LISTED).map((service) => (
        <a
          href={linkTo(['network', service.kind, service.name], { search })}
          aria-current={service === chosen ? 'page' : undefined}
        >
          <span>
            {service.name} <small class="faint">{service.kind}</small>
          </span>
          <Status is={isBroken(service) ? 'broken' : 'works'} />
        </a>
      ))}
      {matching.length > MOST_LISTED && (
        <Empty>Search to find the other {matching.length - MOST_LISTED}.</Empty>
      )}
      {services.length === 0 && (
        <Empty>No services yet. Add lsps, pseudowires or vrfs to the plan.</Empty>
      )}
    </nav>
  );
}

function Hops({ path: { hops, fault } }: { path: PathView }) {
  return (
    <>
      {fault && <Notice tone="bad">{fault.message}</Notice>}
      {hops.length > 0 && (
        <div class="scroller">
          <table class="data" aria-label="Hops">
            <thead>
              <tr>
                {['Device', 'In', 'In labels', 'Operation', 'Out labels', 'Out'].map((title) => (
                  <th>{title}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {hops.map((hop) => (
                <tr>
                  <td>
                    <a href={linkTo(['device', hop.device, 'labels'])}>{hop.device}</a>
                  </td>
                  {[hop.inPort, hop.inLabels, hop.operation, hop.outLabels, hop.outPort].map(
                    (text) => (
                      <td>{text}</td>
                    ),
                  )}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}

function Drift({ reading }: { reading: Reading<Report> }) {
  return (
    <>
      <h2>Against the plan</h2>
      <Loaded reading={reading}>
        {(report) =>
          report.devices.length + report.notes.length > 0 ? (
            <ReportBody report={report} />
          ) : (
            <Empty>Every device is as the plan says.</Empty>
          )
        }
      </Loaded>
    </>
  );
}

export function NetworkPage({ overview, route }: { overview: Overview; route: Route }) {
  const reading = useReading<NetworkView>('network', {}, 'data');
  const drift = useReading<Report>('drift', {}, 'data');
  const differing = new Set(
    drift.value?.devices.flatMap(({ name, diff }) => (diff.length > 0 ? name : [])),
  );
  const [, kind, name] = route.steps;
  return (
    <Loaded reading={reading}>
      {(network) => {
        const chosen = network.services.find((it) => it.kind === kind && it.name === name);
        const paths = chosen?.paths ?? [];
        const path =
          paths[Number(route.options.path ?? NaN)] ?? paths.find(({ fault }) => fault) ?? paths[0];
        return (
          <div class="split">
            <ServiceList services={network.services} chosen={chosen} route={route} />
            <div class="pane">
              <Topology
                devices={overview.devices}
                network={network}
                differing={differing}
                path={path}
              />
              {name !== undefined && !chosen && <Empty>There is no service {name} any more.</Empty>}
              {paths.length > 0 && (
                <nav class="tabs" aria-label="Directions">
                  {paths.map((it, at) => (
                    <a
                      href={linkTo(route.steps, { ...route.options, path: String(at) })}
                      aria-current={it === path ? 'page' : undefined}
                    >
                      {it.title} {it.fault && <Status is="broken" />}
                    </a>
                  ))}
                </nav>
              )}
              {path ? <Hops path={path} /> : <Drift reading={drift} />}
            </div>
          </div>
        );
      }}
    </Loaded>
  );
}
