import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { ByteWriter, Phrase } from '../../../dist/base/xml/byte-writer.js';
import { escapeText } from '../../../dist/base/xml/escape.js';
import { seeded } from '../../support/seeded.js';

const unit = fc.constantFrom(...'ab <&>"\t\r\n\0\x7f\x80ñ€😀\uffff\u{10ffff}', '\ud800');
const text = fc.oneof(fc.string({ maxLength: 80 }), fc.string({ unit, maxLength: 80 }));
const WAYS = {
  text: (out, value) => out.addText(value),
  markup: (out, value) => out.addMarkup(escapeText(value)),
  phrase: (out, value) => out.addPhrase(new Phrase(escapeText(value))),
};

test('the bytes are those of the escaped text, however it is added', () => {
  const out = new ByteWriter();
  const additions = fc.array(fc.tuple(fc.constantFrom(...Object.keys(WAYS)), text));
  const property = fc.property(additions, (all) => {
    for (const [way, value] of all) WAYS[way](out, value);
    assert.deepEqual(out.take(), Buffer.from(all.map(([, value]) => escapeText(value)).join('')));
  });
  fc.assert(property, seeded(500));
});

for (const [way, add] of Object.entries(WAYS)) {
  test(`nothing is lost when the buffer grows under ${way}`, () => {
    const out = new ByteWriter();
    for (let count = 0; count < 100_000; count++) add(out, 'abcde');
    const first = out.take();
    add(out, 'other');
    assert.equal(first.toString(), 'abcde'.repeat(100_000));
  });
}
