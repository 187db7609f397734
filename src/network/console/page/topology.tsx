import { useMemo, useState } from 'preact/hooks';
import type { DeviceStatus, HopView, LinkView, NetworkView, PathView, PortView } from '../api.js';
import { linkTo } from './address.js';
import { curveBetween, layOut, type Box, type Pair, type Point } from './layout.js';
import { bitRate } from './parts.js';

const CHARACTER_WIDTH = 8;
/** A narrow window scrolls the picture rather than shrink it further. */
const SMALLEST_WIDTH = 640;
const PARALLEL_GAP = 44;
/** With more links than this, only those that are in use are labelled. */
const MOST_LABELLED = 40;

/** A host may have a device's name. */
const hostId = (name: string) => `host ${name}`;
const pairOf = ({ ends: [a, b] }: LinkView): Pair => [a.device, b.device];

function useLayout(devices: readonly DeviceStatus[], { links, hosts }: NetworkView) {
  const boxFor = (name: string, least: number, height: number) => ({
    width: Math.max(least, name.length * CHARACTER_WIDTH + 24),
    height,
  });
  const sizes = [
    ...devices.map(({ name }) => [name, boxFor(name, 92, 44)] as const),
    ...hosts.map(({ name }) => [hostId(name), boxFor(name, 44, 26)] as const),
  ];
  const pairs = [
    ...links.map(pairOf),
    ...hosts.map(({ name, at }): Pair => [hostId(name), at.device]),
  ];
  const known = new Map(sizes);
  const drawn = pairs.filter((pair) => pair.every((node) => known.has(node)));
  return useMemo(() => layOut(known, drawn), [JSON.stringify([sizes, drawn])]);
}

/** Parallel links fan out, and a link within a column bows around the devices between its ends. */
function bendOf(link: LinkView, twins: readonly LinkView[], from: Box, to: Box): number {
  const side = link.ends[0].device === twins[0]?.ends[0].device ? 1 : -1;
  const spread = (twins.indexOf(link) - (twins.length - 1) / 2) * PARALLEL_GAP * side;
  const isLongInColumn = from.x === to.x && Math.abs(from.y - to.y) > 4 * from.height;
  return spread + (isLongInColumn ? from.width * 1.4 : 0);
}

/** The labels on a link and its load, on a plate that hides the line beneath. */
function LinkText({ at: { x, y }, labels, load }: { at: Point; labels?: string; load?: string }) {
  if (!labels && !load) return null;
  const width = Math.max((labels?.length ?? 0) * 7.4, (load?.length ?? 0) * 6.2) + 8;
  const half = labels && load ? 7 : 0;
  return (
    <>
      <rect x={x - width / 2} y={y - 9 - half} width={width} height={18 + 2 * half} rx={4} />
      {labels && (
        <text class="labels" x={x} y={y - half}>
          {labels}
        </text>
      )}
      {load && (
        <text x={x} y={y + half}>
          {load}
        </text>
      )}
    </>
  );
}

function Link(props: {
  link: LinkView;
  from: Box;
  to: Box;
  bend: number;
  hops: readonly HopView[];
  isLabelled: boolean;
}) {
  const { link, from, to, bend, hops } = props;
  const [first, second] = link.ends;
  const leaving = (end: PortView) =>
    hops.find((hop) => hop.device === end.device && hop.outPort === end.port);
  const [forth, back] = [leaving(first), leaving(second)];
  const hop = forth ?? back;
  const { path, at } = curveBetween(from, to, bend);
  const reserved = Math.max(...link.reserved);
  const load = link.bandwidth
    ? `${bitRate(reserved)} of ${bitRate(link.bandwidth)}`
    : reserved > 0
      ? `${bitRate(reserved)} reserved`
      : undefined;
  const isLabelled = props.isLabelled || reserved > 0 || hop !== undefined;
  return (
    <g class={hop ? 'link chosen' : 'link'}>
      <title>
        {`${first.device}:${first.port} to ${second.device}:${second.port}, metric ${link.metric}; ` +
          `reserved ${bitRate(link.reserved[0])} there and ${bitRate(link.reserved[1])} back`}
      </title>
      <path d={path} marker-end={forth && 'url(#arrow)'} marker-start={back && 'url(#arrow)'} />
      <LinkText
        at={at(0.5)}
        labels={hop && (hop.outLabels || 'no label')}
        load={isLabelled ? load : undefined}
      />
    </g>
  );
}

const STATE_TEXT = {
  lost: '✕ lost',
  connecting: '○ connecting',
  differs: '▲ differs',
  reachable: '✓ reachable',
};

function DeviceBox(props: {
  device: DeviceStatus;
  box: Box;
  differs: boolean;
  path: PathView | undefined;
}) {
  const { device, box, differs, path } = props;
  const { name, reachability } = device;
  const state = reachability === 'reachable' && differs ? 'differs' : reachability;
  const hop = path?.hops.find((it) => it.device === name);
  const operation = hop?.operation;
  const isBreak = path?.fault?.device === name;
  const { x, y, width, height } = box;
  return (
    <a
      href={linkTo(['device', name])}
      class={`device ${state}${hop ? ' chosen' : ''}${isBreak ? ' break' : ''}`}
      aria-label={`${name}, ${state}`}
    >
      <title>{device.reason ?? device.address}</title>
      <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={6} />
      <text class="name" x={x} y={y - 8}>
        {name}
      </text>
      {operation && state === 'reachable' ? (
        <text class="operation" x={x} y={y + 10}>
          {operation}
        </text>
      ) : (
        <text class="state" x={x} y={y + 10}>
          {STATE_TEXT[state]}
        </text>
      )}
      {(isBreak || (operation && state !== 'reachable')) && (
        <text class="operation above" x={x} y={y - height / 2 - 11}>
          {isBreak ? '✕ breaks here' : operation}
        </text>
      )}
    </a>
  );
}

export function Topology(props: {
  devices: readonly DeviceStatus[];
  network: NetworkView;
  differing: ReadonlySet<string>;
  path: PathView | undefined;
}) {
  const { devices, network, differing, path } = props;
  const { boxes, width, height } = useLayout(devices, network);
  const [zoom, setZoom] = useState(1);
  const twinsOf = (link: LinkView) =>
    network.links.filter((other) => pairOf(other).every((device) => pairOf(link).includes(device)));
  return (
    <div class="topology">
      <div class="zoom">
        <button aria-label="Zoom out" disabled={zoom <= 1} onClick={() => setZoom(zoom / 2)}>
          −
        </button>
        <button aria-label="Zoom in" disabled={zoom >= 16} onClick={() => setZoom(zoom * 2)}>
          +
        </button>
      </div>
      <div class="canvas" tabIndex={0} role="region" aria-label="Topology">
        <svg
          viewBox={`0 0 ${width} ${height}`}
          style={{
            width: `${zoom * 100}%`,
            height: `${zoom * 100}%`,
            minWidth: `${Math.min(width * 0.8, SMALLEST_WIDTH)}px`,
            maxWidth: `${width * 1.25 * zoom}px`,
          }}
        >
          <marker
            id="arrow"
            viewBox="0 0 8 8"
            refX={7}
            refY={4}
            markerWidth={4}
            markerHeight={4}
            orient="auto-start-reverse"
          >
            <path d="M0,0 8,4 0,8z" />
          </marker>
          {network.links.map((link) => {
            const [from, to] = pairOf(link).map((device) => boxes.get(device));
            if (!from || !to) return null;
            const bend = bendOf(link, twinsOf(link), from, to);
            return (
              <Link
                link={link}
                from={from}
                to={to}
                bend={bend}
                hops={path?.hops ?? []}
                isLabelled={network.links.length <= MOST_LABELLED}
              />
            );
          })}
          {network.hosts.map(({ name, at, address }) => {
            const [box, device] = [boxes.get(hostId(name)), boxes.get(at.device)];
            if (!box || !device) return null;
            return (
              <g class="host">
                <title>{`${address} at ${at.device}:${at.port}`}</title>
                <path d={curveBetween(box, device, 0).path} />
                <rect
                  x={box.x - box.width / 2}
                  y={box.y - box.height / 2}
                  width={box.width}
                  height={box.height}
                  rx={13}
                />
                <text x={box.x} y={box.y}>
                  {name}
                </text>
              </g>
            );
          })}
          {devices.map((device) => {
            const box = boxes.get(device.name);
            return (
              box && (
                <DeviceBox
                  key={device.name}
                  device={device}
                  box={box}
                  differs={differing.has(device.name)}
                  path={path}
                />
              )
            );
          })}
        </svg>
      </div>
    </div>
  );
}
