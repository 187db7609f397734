// How `lockstep trace` tells of the services that it followed.
import { printable } from '../../base/index.js';
import {
  formatBandwidth,
  isBroken,
  serviceTitle,
  type ServiceTrace,
  type TraceHop,
  type TraceResult,
} from '../../network/index.js';
import { columns } from './columns.js';

const HEADINGS = ['device', 'in', 'labels', 'operation', 'out', 'labels'];

function hopCells(hop: TraceHop): string[] {
  const { device, inInterface = '-', operation, outInterface = '-' } = hop;
  const [inLabels = '', outLabels = ''] = [hop.inLabels, hop.outLabels].map((it) => it.join('/'));
  return [device, inInterface, inLabels || '-', operation, outInterface, outLabels || '-'];
}

function serviceLines(service: ServiceTrace): string[] {
  const { prefixes, bandwidth, hops, problem, unused } = service;
  const facts = [...prefixes, ...(bandwidth ? [formatBandwidth(bandwidth)] : [])].join(', ');
  const verdict = unused ? 'unused' : problem ? 'BROKEN' : 'ok';
  return [
    printable(`${serviceTitle(service)}${facts && ` (${facts})`}: ${verdict}`),
    ...(hops.length > 0 ? columns([HEADINGS, ...hops.map(hopCells)]) : []).map((it) => `  ${it}`),
    ...(problem ? [printable(`  ${problem.kind.replace('-', ' ')}: ${problem.message}`)] : []),
  ];
}

export function* traceLines({ services }: TraceResult): Iterable<string> {
  for (const service of services) yield* [...serviceLines(service), ''];
  const broken = new Set(services.filter(isBroken).map(({ name }) => name));
  const inUse = new Set(services.filter(({ unused }) => !unused).map(({ name }) => name));
  if (inUse.size === 0) yield 'there is no service to trace';
  else if (broken.size === 0)
    yield inUse.size === 1 ? '1 service works' : `${inUse.size} services work`;
  else yield `broken services: ${broken.size} of ${inUse.size}`;
}
