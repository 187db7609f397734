import { fork } from 'node:child_process';
import { once } from 'node:events';
import { range } from '../data/xml.js';
import { COMMON_STEPS, write } from '../measure/steps.js';

/** Times the request of a real step, whose reply holds `content`. */
function echoing({ run }, client, content) {
  const expected = Buffer.from(content);
  return {
    before: (round) => round === 0 && write(client, content),
    run,
    after({ bytes }) {
      const start = bytes.indexOf('<data>') + '<data>'.length;
      if (expected.equals(bytes.subarray(start, start + expected.length))) return;
      throw new Error(`the reply is no echo: ${bytes.toString('utf8', 0, 400)}`);
    },
  };
}

/** A server that does no work. Its times are those of the client, SSH and the loopback. */
export const ECHO = {
  name: 'round trip',
  isOurs: true,
  steps: {
    readOne: (trial) => echoing(COMMON_STEPS.readOne(trial), trial.client, trial.data.filterOne(1)),
    readAll: (trial) =>
      echoing(COMMON_STEPS.readAll(trial), trial.client, trial.data.load(range(1, trial.size))),
  },
  async start() {
    const child = fork(new URL('echo-process.js', import.meta.url));
    const ended = once(child, 'exit');
    const [{ port, hostKey }] = await Promise.race([once(child, 'message'), ended]);
    return {
      login: { host: '127.0.0.1', port, hostKey, user: 'anyone', password: 'any' },
      stop: () => (child.kill(), ended),
    };
  },
};
