import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decodeText, InputError } from '../../base/index.js';

async function askTwice(user: string): Promise<string> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const answer = await lines.next();
    process.stderr.write('\n');
    if (answer.done) throw new InputError('cancelled; nothing was changed');
    return answer.value;
  };
  try {
    const password = await ask(`New password for ${user}: `);
    if (password === (await ask('Once more: '))) return password;
    throw new InputError('the two passwords differ; nothing was changed');
  } finally {
    terminal.close();
  }
}

async function firstLineOfInput(): Promise<string> {
  return decodeText(await buffer(process.stdin), { file: 'standard input' }).split('\n')[0] ?? '';
}

/** Asks on a terminal, and otherwise reads standard input. A flag would show in the process list. */
export async function readPassword(user: string): Promise<string> {
  const password = process.stdin.isTTY ? await askTwice(user) : await firstLineOfInput();
  if (password !== '') return password;
  throw new InputError('the password is empty; type one, or pipe one in on standard input');
}
