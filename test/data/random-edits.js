import fc from 'fast-check';
import { refusalsIn } from '../../dist/data/refusal.js';
import { Draft } from '../../dist/data/edit/draft.js';
import { drafted } from './fixture.js';

const mostlyNone = (...attributes) =>
  fc.constantFrom(...attributes, ...attributes.flatMap(() => ['', '', '']));
const operation = mostlyNone(
  ...['replace', 'remove', 'create', 'delete'].map((name) => ` operation="${name}"`),
);
const activity = mostlyNone(' inactive="inactive"', ' active="active"');
const names = fc.constantFrom('a', 'b', 'c', 'd', 'x/y,=%2F', '\t"é\n', '');
const anchor = fc.constantFrom('a', 'b', 'c');

const element = (name, content, more = fc.constant('')) =>
  fc
    .tuple(operation, activity, more, content)
    .map(([a, b, c, inner]) => `<${name}${a}${b}${c}>${inner}</${name}>`);
const some = (...children) =>
  fc
    .tuple(...children.map((child) => fc.oneof(fc.constant(''), child)))
    .map((parts) => parts.join(''));
const keyed = (name, key, rest) =>
  fc.tuple(key, rest).map(([value, inner]) => `<${name}>${value}</${name}>${inner}`);
const insert = (naming) =>
  fc
    .tuple(fc.constantFrom('', 'first', 'last', 'before', 'after'), anchor)
    .map(([where, name]) => where && ` insert="${where}" ${naming(name)}`);

const leaf = (name) => element(name, names);

/** One child of `top`, of any kind and with any operation. */
export const anyEdit = fc.oneof(
  leaf('a'),
  leaf('c1'),
  leaf('d1'),
  leaf('d2'),
  element('c2', some(leaf('x'))),
  element('box', some(leaf('x'), leaf('y'))),
  element('on', some(leaf('x'))),
  element('blob', fc.constantFrom('<p/>', '<q xmlns="urn:q">\n"</q>')),
  element('row', keyed('id', fc.integer({ min: -2, max: 2 }), some(leaf('v'), leaf('w')))),
  {
    weight: 3,
    arbitrary: element(
      'hop',
      names,
      insert((name) => `value="${name}"`),
    ),
  },
  {
    weight: 3,
    arbitrary: element(
      'rule',
      keyed('name', names, some(leaf('v'), leaf('tag'))),
      insert((name) => `key="[name='${name}']"`),
    ),
  },
);

export const anyEdits = (maxLength) => fc.array(anyEdit, { maxLength, size: 'max' });

/** The result of `action`, or undefined if it is refused. */
export function unlessRefused(action) {
  try {
    return action();
  } catch (thrown) {
    if (refusalsIn(thrown) === undefined) throw thrown;
    return undefined;
  }
}

/** A draft over `base` with those of `edits` that are accepted. */
export function draftOf(base, edits, options = { withInactive: true }) {
  return edits.reduce(
    (draft, xml) => unlessRefused(() => drafted(draft, xml, options)) ?? draft,
    Draft.of(base),
  );
}
