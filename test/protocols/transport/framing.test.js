import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Deframer } from '../../../dist/protocols/transport/framing/deframer.js';
import { frames } from '../../../dist/protocols/transport/framing/frames.js';
import { FramingError } from '../../../dist/protocols/transport/framing/message-channel.js';
import { seeded } from '../../support/seeded.js';

/** The messages in `pieces`, with chunked framing from message `chunkedFrom` on. */
function deframe(pieces, { chunkedFrom = Infinity, limit = 1e9 } = {}) {
  const deframer = new Deframer(limit);
  const messages = [];
  if (chunkedFrom === 0) deframer.useChunkedFraming();
  for (const piece of pieces) {
    deframer.feed(Buffer.from(piece));
    for (let message; (message = deframer.next());) {
      if (messages.push(message.toString()) === chunkedFrom) deframer.useChunkedFraming();
    }
  }
  return messages;
}

function cut(bytes, sizes) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += pieces.at(-1).length) {
    pieces.push(bytes.subarray(at, at + sizes[pieces.length % sizes.length]));
  }
  return pieces;
}

const chunk = (bytes) => Buffer.concat([Buffer.from(`\n#${bytes.length}\n`), bytes]);
const chunked = (text, sizes) =>
  Buffer.concat([...cut(Buffer.from(text), sizes).map(chunk), Buffer.from('\n##\n')]);

test('a chunk may end inside a character, and sizes count bytes', () => {
  assert.deepEqual(deframe([chunked('<a>ñ€😀</a>', [1])], { chunkedFrom: 0 }), ['<a>ñ€😀</a>']);
  assert.equal(Buffer.concat([...frames('ñ€😀', true)]).toString(), '\n#9\nñ€😀\n##\n');
});

test('the hello and a request are found in one write, and one byte at a time', () => {
  const bytes = Buffer.from('<hello/>]]>]]>\n#6\n<rpc/>\n##\n');
  for (const pieces of [[bytes], cut(bytes, [1])]) {
    assert.deepEqual(deframe(pieces, { chunkedFrom: 1 }), ['<hello/>', '<rpc/>']);
  }
});

test('the delimiter may be cut anywhere, also after a false start', () => {
  const text = '<a>]]>]]]>]]><b/>]]>]]>';
  for (let at = 1; at < text.length; at++) {
    assert.deepEqual(deframe([text.slice(0, at), text.slice(at)]), ['<a>]]>]', '<b/>']);
  }
});

test('white space between messages is skipped in both framings', () => {
  assert.deepEqual(deframe([' \n<a/>]]>]]>\r\n <?xml?>]]>]]>\n']), ['<a/>', '<?xml?>']);
  const text = '<a/>]]>]]>\n\n#1\nb\n##\n \n\n#1\nc\n##\n';
  assert.deepEqual(deframe([text], { chunkedFrom: 1 }), ['<a/>', 'b', 'c']);
});

test('a hello in chunks is accepted', () => {
  assert.deepEqual(deframe(['\n#8\n<hello/>\n##\n']), ['<hello/>']);
});

for (const bad of [
  '#0\n',
  '#01\na',
  '#x\n',
  '#-1\n',
  '#\n',
  '##\n',
  '#1\nab',
  '#4294967296',
  '<',
]) {
  test(`${JSON.stringify(bad)} is not a chunk`, () => {
    assert.throws(() => deframe([`\n${bad}`], { chunkedFrom: 0 }), { reason: 'malformed' });
  });
}

test('a message may be as large as the limit and no larger', () => {
  const tooBig = { reason: 'too-big' };
  assert.deepEqual(deframe(cut(Buffer.from('12345]]>]]>'), [1]), { limit: 5 }), ['12345']);
  assert.throws(() => deframe(['123456]]>]]>'], { limit: 5 }), tooBig);
  assert.throws(() => deframe(['12345678901'], { limit: 5 }), tooBig);
  assert.deepEqual(deframe([chunked('12345', [2])], { limit: 5 }), ['12345']);
  assert.throws(() => deframe(['\n#2\n12\n#4\n'], { limit: 5 }), tooBig);
});

test('a small message in pieces is one buffer, and a large one is pulled lazily', () => {
  assert.equal([...frames(['<a>', '', '</a>'], true)].length, 1);
  const mixed = [...frames(['<a>ñ', Buffer.from('€'), Buffer.from('b'), '</a>'], true)];
  assert.deepEqual(mixed.map(String), ['\n#13\n<a>ñ€b</a>\n##\n']);
  let pulled = 0;
  function* endless() {
    for (; ; pulled++) yield 'x'.repeat(65536);
  }
  frames(endless(), true).next();
  assert.equal(pulled, 1);
});

test('a million one-byte chunks make one message', () => {
  const bytes = Buffer.from(`${'\n#1\nx'.repeat(1e6)}\n##\n`);
  assert.deepEqual(deframe(cut(bytes, [32768])), ['x'.repeat(1e6)]);
});

const fragment = fc.constantFrom(
  ']',
  ']]>',
  '>',
  '\n',
  '#',
  '##',
  '1',
  '0',
  'é',
  '😀',
  ' ',
  '\n#2\n',
);
const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant(5000)), {
  minLength: 1,
});

test('messages survive any chunking and any splitting', () => {
  const part = fc.oneof({ weight: 30, arbitrary: fragment }, fc.constant('y'.repeat(20_000)));
  const message = fc.array(part).map((parts) => `<${parts.join('')}/>`);
  const undelimited = message.filter((text) => !text.includes(']]>]]>'));
  const property = fc.property(
    ...[fc.array(undelimited, { minLength: 1, maxLength: 3 }), fc.array(message, { maxLength: 3 })],
    ...[sizes, sizes],
    (first, later, chunkSizes, writeSizes) => {
      const bytes = Buffer.concat([
        ...first.flatMap((text) => [...frames(text, false)]),
        ...later.flatMap((text) => [chunked(text, chunkSizes), ...frames([...text], true)]),
      ]);
      const found = deframe(cut(bytes, writeSizes), { chunkedFrom: first.length });
      assert.deepEqual(found, [...first, ...later.flatMap((text) => [text, text])]);
    },
  );
  fc.assert(property, seeded(100));
});

test('any input gives the same messages or FramingError, however it is split', () => {
  const outcome = (pieces, chunkedFrom) => {
    try {
      return deframe(pieces, { chunkedFrom, limit: 40 });
    } catch (error) {
      assert.ok(error instanceof FramingError);
      return error.reason;
    }
  };
  const noise = fc.array(fc.oneof(fragment, fc.string()), { size: 'medium' });
  const property = fc.property(noise, sizes, fc.nat(2), (parts, writeSizes, chunkedFrom) => {
    const bytes = Buffer.from(parts.join(''));
    assert.deepEqual(outcome(cut(bytes, writeSizes), chunkedFrom), outcome([bytes], chunkedFrom));
  });
  fc.assert(property, seeded(1000));
});

test('a piece may end in the middle of a surrogate pair', () => {
  const text = `${'x'.repeat(100_000)}😀`;
  const sent = Buffer.concat([...frames([text.slice(0, -1), text.slice(-1)], false)]);
  assert.ok(sent.toString() === `${text}]]>]]>`);
});

test('chunks of megabytes give the message, whatever comes before and after them', () => {
  const text = Array.from({ length: 600_000 }, (_, n) => n).join(' ');
  for (const sizes of [[text.length], [7, text.length - 20, 99], [1_500_000], [2_000_000, 9000]]) {
    const pieces = cut(Buffer.concat([chunked(text, sizes), chunked('<a/>', [4])]), [32_768, 5]);
    const [long, short] = deframe(pieces, { chunkedFrom: 0 });
    assert.ok(long === text, `in chunks of ${sizes.join(', ')}`);
    assert.equal(short, '<a/>');
  }
});

test('a chunk that is only announced takes no memory', () => {
  const deframer = new Deframer(1e9);
  deframer.useChunkedFraming();
  const before = process.memoryUsage().arrayBuffers;
  for (const piece of ['\n#900000000\n', 'a'.repeat(100_000), 'a']) {
    deframer.feed(Buffer.from(piece));
    assert.equal(deframer.next(), undefined);
  }
  assert.ok(process.memoryUsage().arrayBuffers - before < 10_000_000);
});
