// A Lockstep device behind a front that changes its hello and its answers. It gives no schemas.
import { scriptedServer, reply } from '../client/scripted-server.js';
import { startFleet } from './fleet.js';

export const refusal = (tag) =>
  `<rpc-error><error-tag>${tag}</error-tag><error-severity>error</error-severity></rpc-error>`;

/**
 * `habit(request, session)` gives an answer in place of the device's, or undefined. `session.ask`
 * sends the device any request, and gives its answer. Gives a fleet of a named device and this one.
 */
export async function fleetWithMock(t, offers, habit = () => undefined) {
  const fleet = await startFleet(t, ['named', 'named']);
  async function serve(channel) {
    const client = await fleet.devices[1].connect();
    const contentOf = ({ text }) => /<rpc-reply[^>]*>(.*)<\/rpc-reply>/s.exec(text)[1];
    const ask = (request) => client.rpc(request).then(contentOf, ({ tag }) => refusal(tag));
    const session = { ask };
    try {
      for (let next; (next = await channel.request());) {
        const [id, request] = next;
        await channel.send(reply(id, (await habit(request, session)) ?? (await ask(request))));
      }
    } finally {
      client.destroy();
    }
  }
  const front = await scriptedServer(t, serve, { offers });
  Object.assign(fleet.logins[1], front);
  return fleet;
}
