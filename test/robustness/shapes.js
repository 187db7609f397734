// Requests of about `bytes`, each in a shape that costs the server in its own way.
import { box, edit, shelf, times } from './support.js';

const fill = (bytes, unit) => unit.repeat(Math.ceil(bytes / Buffer.byteLength(unit)));
const numbered = (bytes, make) => times(Math.ceil(bytes / make(1e6).length), make);
const filtered = (filter) => `<get><filter>${filter}</filter></get>`;
const ATTRIBUTES = `<a${times(250, (n) => ` a${n}=""`)}/>`;
const NAMESPACES = `<a${times(1000, (n) => ` xmlns:a${n}="u"`)}/>`;

export const SHAPES = {
  'tiny entries': (bytes) => edit(shelf(numbered(bytes, (n) => box(n)))),
  'one entry, again and again': (bytes) => edit(shelf(fill(bytes, box('a')))),
  'a long user-ordered list': (bytes) =>
    edit(shelf(numbered(bytes, (n) => `<queue><name>${n}</name></queue>`))),
  'one huge value': (bytes) => edit(shelf(`<label>${fill(bytes, 'x')}</label>`)),
  'one huge value that needs escapes': (bytes) =>
    edit(shelf(`<label>€${fill(bytes, '"\\\n')}</label>`)),
  'one huge key': (bytes) => edit(shelf(box(fill(bytes, '/')))),
  'many rows under a long key': (bytes) =>
    edit(
      shelf(
        box(
          fill(30_000, 'k'),
          numbered(bytes / 8, (n) => `<item>${n}</item>`),
        ),
      ),
    ),
  'many errors under a huge key': (bytes) =>
    edit(shelf(box(fill(bytes, 'k'), '<nothing/>'.repeat(90)))).replace(
      '<config>',
      '<error-option>continue-on-error</error-option>$&',
    ),
  'tiny elements in anydata': (bytes) => edit(shelf(`<loose>${fill(bytes, '<a/>')}</loose>`)),
  'attributes in anydata': (bytes) => edit(shelf(`<loose>${fill(bytes, ATTRIBUTES)}</loose>`)),
  'long attributes': (bytes) =>
    filtered(fill(bytes, `<a b="${fill(Math.min(bytes, 4_000_000), 'x')}"/>`)),
  'tiny parameters': (bytes) => `<get>${fill(bytes, '<a/>')}</get>`,
  'tiny elements in an action': (bytes) =>
    `<action xmlns="urn:ietf:params:xml:ns:yang:1">${shelf(`<box>${fill(bytes, '<a/>')}</box>`)}</action>`,
  'a filter of keys': (bytes) => filtered(shelf(numbered(bytes, (n) => box(n)))),
  'a filter of tiny top elements': (bytes) => filtered(fill(bytes, '<shelf/>')),
  'a filter of tiny inner elements': (bytes) => filtered(shelf(fill(bytes, '<box/>'))),
  'a filter of namespaces': (bytes) => filtered(fill(bytes, NAMESPACES)),
};
