// A reply counts only if it is right. The client has already thrown on any <rpc-error>.

class WrongReply extends Error {
  constructor(expected, { bytes }) {
    super(`expected ${expected}, but the reply was: ${bytes.toString('utf8', 0, 400)}`);
  }
}

function occurrences({ bytes }, text) {
  const mark = Buffer.from(text);
  let count = 0;
  for (let at = 0; (at = bytes.indexOf(mark, at) + 1) > 0;) count++;
  return count;
}

function expectCount(reply, text, count) {
  if (occurrences(reply, text) !== count) throw new WrongReply(`${count} of ${text}`, reply);
}

export function expectOk(reply) {
  if (!/<(\w+:)?ok\s*\/>/.test(reply.text)) throw new WrongReply('<ok/>', reply);
}

export function expectAll(reply, data, size) {
  for (const mark of data.marks) expectCount(reply, mark, size);
  expectCount(reply, data.valueOf(size), 1);
}

export function expectOne(reply, data, n) {
  expectCount(reply, data.marks[0], 1);
  expectCount(reply, data.valueOf(n), 1);
}

export function expectOneWithState(reply, data, n) {
  expectOne(reply, data, n);
  expectCount(reply, data.stateOf(n), 1);
}

/** The benchmark ends by deleting these subtrees, so they must hold nobody's configuration. */
export function expectUnused(reply, data) {
  const holdsValue = ({ text, children }) => text.trim() !== '' || [...children].some(holdsValue);
  if (reply.data.some(holdsValue)) throw new WrongReply(`no ${data.noun} to begin with`, reply);
}
