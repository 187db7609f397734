import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeText, readTextFile } from '../../../dist/base/text/read-text-file.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const TEXT = 'name: Zürich € 😀\nnext\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)).buffer);
const latin1 = (text) => Buffer.from(text, 'latin1');

for (const mark of ['', '\ufeff']) {
  for (const [name, encode] of Object.entries({
    'UTF-8': (text) => Buffer.from(text),
    'UTF-16LE': utf16,
    'UTF-16BE': (text) => utf16(text).swap16(),
    'UTF-32LE': utf32,
    'UTF-32BE': (text) => utf32(text).swap32(),
  })) {
    test(`${name} ${mark ? 'with' : 'without'} a byte-order mark`, () => {
      assert.equal(decodeText(encode(mark + TEXT.replaceAll('\n', '\r\n'))), TEXT);
    });
  }
}

test('every kind of line end becomes a line feed', () => {
  assert.equal(decodeText(Buffer.from('a\rb\r\nc\r\r\nd\n\x1a')), 'a\nb\nc\nd\n');
});

test('a line that is not UTF-8 is read as windows-1252, with a warning', () => {
  const warnings = [];
  const bytes = Buffer.concat([Buffer.from('é\n'), latin1('\x93Z\xfcrich\x94 \x80')]);
  assert.equal(decodeText(bytes, { file: 'f', warn: (w) => warnings.push(w) }), 'é\n“Zürich” €');
  assert.deepEqual(
    warnings.map(({ file, line }) => [file, line]),
    [['f', 2]],
  );
});

test('a stray byte leaves the UTF-8 on its line alone, and chance does not make UTF-8', () => {
  assert.equal(
    decodeText(Buffer.concat([Buffer.from('Zoé Zürich '), latin1('caf\xe9')])),
    'Zoé Zürich café',
  );
  assert.equal(decodeText(latin1('\x84gro\xdf\x93')), '„groß“');
});

test('an XML declaration names the encoding, unless it is plainly stale', () => {
  const body = (encoding, bytes) =>
    decodeText(
      Buffer.concat([latin1(`<?xml version="1.0" encoding="${encoding}"?>`), bytes]),
    ).split('?>')[1];
  assert.equal(body('Shift_JIS', latin1('\x93\x8c\x8b\x9e')), '東京');
  assert.equal(body('KOI8-R', latin1('\xed\xc9\xd2')), 'Мир');
  assert.equal(body('ISO-8859-1', latin1('é')), 'é');
  assert.equal(body('ISO-8859-1', Buffer.from('é')), 'é');
  assert.equal(body('UTF-16', Buffer.from('é')), 'é');
  assert.throws(() => body('klingon', latin1('é')), /unknown encoding "klingon"/);
});

test('what cannot be read is one plain error that names the file', () => {
  const folder = temporaryFolder({
    big: 'x'.repeat(11),
    cut: utf16('\ufeffabc').subarray(0, -1),
    'a.gz': Buffer.from('1f8b08000000000000034b4c4a0600c241243503000000', 'hex'),
  });
  const read = (name, options) => () => readTextFile(join(folder, name), options);
  assert.throws(read('none'), { name: 'InputError', message: /none: no such file/ });
  assert.throws(read('.'), { name: 'InputError', message: /is a folder/ });
  assert.throws(read('big', { maxBytes: 10 }), {
    name: 'InputError',
    message: /limit of 10 bytes/,
  });
  assert.equal(read('big', { maxBytes: 11 })(), 'x'.repeat(11));
  assert.throws(read('cut'), { name: 'InputError', message: /cut short/ });
  assert.throws(read('a.gz'), { name: 'InputError', message: /a\.gz: is not/ });
});
