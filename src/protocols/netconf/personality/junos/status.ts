// What NAPALM asks to learn the uptime, and whether a confirmed commit is pending.
import type { Reply } from '../../wire/reply.js';
import type { Handler } from '../exchange.js';

const JUNOS = 'xmlns:junos="http://xml.juniper.net/junos/23.4R1/junos"';

const seconds = (ms: number): number => Math.floor(ms / 1000);

function dateTime(time: Date): string {
  const text = `${time.toISOString().slice(0, 19).replace('T', ' ')} UTC`;
  return `<date-time junos:seconds="${seconds(time.getTime())}">${text}</date-time>`;
}

function reply(name: string, ...parts: string[]): Reply {
  return { kind: 'xml', content: [`<${name} ${JUNOS}>`, ...parts, `</${name}>`] };
}

/** The device has been up for as long as its server's process. */
export const uptimeInformation: Handler = () => {
  const [now, upMs] = [new Date(), performance.now()];
  const clock = new Date(upMs).toISOString().slice(11, 19);
  const days = Math.floor(upMs / 86_400_000);
  const length = `<time-length junos:seconds="${seconds(upMs)}">${days}d ${clock}</time-length>`;
  const booted = dateTime(new Date(now.getTime() - upMs)) + length;
  return Promise.resolve(
    reply(
      'system-uptime-information',
      `<current-time>${dateTime(now)}</current-time>`,
      `<system-booted-time>${booted}</system-booted-time>`,
    ),
  );
};

export const commitRevisionInformation: Handler = async (_input, { session }) => {
  const { commit, modified, unconfirmed } = await session.onDevice.request(
    'get-config',
    (request) => request.read({ datastore: 'running', defaults: 'as-stored' }),
  );
  const minutes = unconfirmed && Math.ceil(unconfirmed.timeoutSeconds / 60);
  return reply(
    'commit-revision-information',
    `<revision>re0-${seconds(modified.getTime())}-${commit}</revision>`,
    dateTime(unconfirmed?.since ?? modified),
    minutes ? `<comment>commit confirmed, rollback in ${minutes}mins</comment>` : '',
  );
};
