// Keeps a file with each device's committed LDP entities and static labels, as a routing daemon
// might read it. The file is written at prepare, so a full disk refuses the change, and renamed
// into place at commit, so a reader never sees half of it or a change that was aborted.
//
//   MPLS_CONF_DIR=conf lockstep serve --plugin examples/plugins/render-mpls.js
import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';

const LSR = '/MPLS-LSR-STD-MIB:MPLS-LSR-STD-MIB';
const IN_SEGMENTS = `${LSR}/mplsInSegmentTable/mplsInSegmentEntry`;
const OUT_SEGMENTS = `${LSR}/mplsOutSegmentTable/mplsOutSegmentEntry`;
const CROSS_CONNECTS = `${LSR}/mplsXCTable/mplsXCEntry`;
const LDP_ENTITIES = '/MPLS-LDP-STD-MIB:MPLS-LDP-STD-MIB/mplsLdpEntityTable/mplsLdpEntityEntry';
const NO_SEGMENT = 'AA==';
const ROWS_PER_WRITE = 1000;

/** @type {import('lockstep-netconf').Plugin} */
export default function renderMpls(device) {
  const folder = resolve(process.env.MPLS_CONF_DIR ?? '.');
  const name = `${encodeURIComponent(device.name)}.conf`;
  const file = join(folder, name);
  const stagedPrefix = `.${name}+`;

  async function stage(config) {
    const staged = join(folder, stagedPrefix + randomUUID());
    const handle = await open(staged, 'wx');
    try {
      await handle.writeFile(inBatches(linesOf(config)));
      await handle.sync();
    } catch (error) {
      await rm(staged, { force: true });
      throw error;
    } finally {
      await handle.close();
    }
    return staged;
  }

  const publish = async (config) => rename(await stage(config), file);

  return {
    name: 'render-mpls',
    subscribe: [LDP_ENTITIES, IN_SEGMENTS, OUT_SEGMENTS, CROSS_CONNECTS],

    // A crash may have come before any rename. A transaction still prepared is staged again next.
    async start({ config }) {
      await mkdir(folder, { recursive: true });
      const leftOver = (await readdir(folder)).filter((entry) => entry.startsWith(stagedPrefix));
      for (const entry of leftOver) await rm(join(folder, entry));
      await publish(config);
    },

    prepare: ({ after }) => stage(after),

    // Nothing is staged if this is a repeat, or if prepare failed for a change that had to go on.
    async commit({ after }, staged) {
      if (!staged) return publish(after);
      await rename(staged, file).catch((error) => {
        if (error.code !== 'ENOENT') throw error;
        return publish(after);
      });
    },

    async abort(_transaction, staged) {
      if (staged) await rm(staged, { force: true });
    },
  };
}

/** Each write returns to the event loop, so a large table holds up no other session. */
function* inBatches(lines) {
  let batch = [];
  for (const line of lines) {
    if (batch.push(line) < ROWS_PER_WRITE) continue;
    yield batch.join('');
    batch = [];
  }
  yield batch.join('');
}

function* linesOf(config) {
  for (const entity of config.list(LDP_ENTITIES)) yield ldpLine(entity);
  for (const crossConnect of config.list(CROSS_CONNECTS)) yield lspLine(crossConnect, config);
}

function ldpLine(entity) {
  if (entity.get('mplsLdpEntityRowStatus') !== 'active') return '';
  if (entity.get('mplsLdpEntityAdminStatus') !== 'enable') return '';
  const [ldpId, index] = entity.keys;
  const peer = entity.get('mplsLdpEntityTargetPeer') && entity.bytes('mplsLdpEntityTargetPeerAddr');
  return line({
    ldp: ldpId,
    entity: index,
    'hello-hold': entity.get('mplsLdpEntityHelloHoldTimer'),
    keepalive: entity.get('mplsLdpEntityKeepAliveHoldTimer'),
    peer: address(peer),
  });
}

function lspLine(crossConnect, config) {
  const [index, inIndex, outIndex] = crossConnect.keys;
  const incoming = config.list(IN_SEGMENTS).get(inIndex);
  const outgoing = config.list(OUT_SEGMENTS).get(outIndex);
  const isUp =
    crossConnect.get('mplsXCRowStatus') === 'active' &&
    crossConnect.get('mplsXCAdminStatus') === 'up' &&
    (inIndex === NO_SEGMENT || incoming?.get('mplsInSegmentRowStatus') === 'active') &&
    (outIndex === NO_SEGMENT || outgoing?.get('mplsOutSegmentRowStatus') === 'active');
  if (!isUp) return '';
  const pushes = outgoing?.get('mplsOutSegmentPushTopLabel');
  return line({
    lsp: Buffer.from(index, 'base64').toString('hex'),
    in: incoming?.get('mplsInSegmentLabel'),
    out: pushes ? outgoing.get('mplsOutSegmentTopLabel') : 'pop',
    via: address(outgoing?.bytes('mplsOutSegmentNextHopAddr')),
    interface: outgoing?.get('mplsOutSegmentInterface'),
  });
}

/** Escaped, so that no configured text can start a word or a line of its own. */
function line(fields) {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `${present.flat().map(encodeURI).join(' ')}\n`;
}

function address(octets) {
  if (octets?.length === 4) return octets.join('.');
  return octets?.length === 16 ? octets.toString('hex').match(/.{4}/g).join(':') : undefined;
}
