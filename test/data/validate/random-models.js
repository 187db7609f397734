// Random constraints over one model, and random edits of it.
import { branchOf, keysOf, nodeAt, withNodeAt } from '../../../dist/data/nodes.js';
import { BranchBuilder } from '../../../dist/data/structure/branch-builder.js';
import { moduleOf } from './support.js';

const VALUES = ['a', 'b', 'c'];
const leaf = (name, body = '') => `leaf ${name} { type string; ${body} }`;
const loose = (name, path) =>
  `leaf ${name} { type leafref { path "${path}"; require-instance false; } }`;

/** Each expression gets two leaves in `probe`: one demands that it is true, the other false. */
export function modelWith(expressions) {
  const probes = expressions.flatMap((expression, n) => [
    `leaf yes${n} { type empty; must "${expression}"; }`,
    `leaf no${n} { type empty; must "not(${expression})"; }`,
  ]);
  return moduleOf(`
    ${leaf('mode')} ${leaf('guarded', `when "../mode = 'a'"; default b;`)}
    choice c { default x; ${leaf('x', 'default a;')} ${leaf('y')} }
    list item { key name; ${leaf('name')} ${leaf('v')} ${leaf('d', 'default a;')}
      ${leaf('g', `when "../v = 'a' or ../../guarded"; default b;`)}
      leaf-list tags { type string; default a; default b; }
      container np { when "not(../../mode = 'c')"; ${leaf('w', 'default c;')} }
      container p { presence on; ${leaf('w', 'default b;')} }
      list sub { key id; ${leaf('id')} ${leaf('v')} }
      ${loose('next', '../../item/name')} }
    list pair { key "a b"; ${leaf('a')} ${leaf('b')} ${leaf('v')} }
    list rule { key name; ordered-by user; ${leaf('name')} ${leaf('v')} }
    list probe { key id; ${leaf('id')} ${leaf('r')} ${leaf('s', 'default a;')}
      leaf-list rs { type string; } ${loose('ref', '../../item/name')}
      ${loose('deep', '../../item[name = current()/../r]/sub/id')} ${probes.join(' ')} }`);
}

/** A small generator whose choices follow from its seed. */
export function chooser(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, one: (options) => options[below(options.length)] };
}

export function randomExpression({ one, below }) {
  const own = () => one(['r', 's', 'rs', 'id']);
  const value = () =>
    one([
      `current()/../${own()}`,
      `current()/../${own()}`,
      `'${one(VALUES)}'`,
      '/top/mode',
      'current()/../../guarded',
    ]);
  const inItem = () =>
    one(['name', 'v', 'd', 'g', 'tags', 'np/w', 'p/w', 'sub/v', 'sub/id', 'next']);
  const tests = (column) =>
    one([
      () => '',
      () => `[${column()} = ${value()}]`,
      () => `[${column()} = ${value()}]`,
      () => `[${value()} = ${column()} and ${column()} = ${value()}]`,
      () => `[${column()} = ${value()}][${one(['1', '2', 'last()', `${column()} != 'a'`])}]`,
      () => `[${column()} = ${value()} or ${column()} = ${value()}]`,
      () => `[2][${column()} = ${value()}]`,
      () => `[${column()} = ../mode]`,
    ])();
  const top = () => one(['/top', '../..']);
  const item = () =>
    one([
      `${top()}/item${tests(inItem)}`,
      `${top()}/item${tests(() => 'name')}`,
      'deref(../ref)/..',
    ]);
  const table = (name, columns) => `${top()}/${name}${tests(() => one(columns))}/${one(columns)}`;
  const path = () =>
    one([
      () => `${item()}/${inItem()}`,
      () => `${item()}/${inItem()}[. = ${value()}]`,
      () =>
        `${item()}/${inItem()}[. = ${value()}]/${one(['..', '../..'])}/${one(['v', 'd', 'mode'])}`,
      () => `${item()}/sub${tests(() => one(['id', 'v']))}/v`,
      () =>
        `${item()}${one(['', '/p', '/np', '/*', '//v', '/v/text()', '/following-sibling::item/v'])}`,
      () => `deref(${one(['../deep', `${item()}/next`])})/../v`,
      () => table('pair', ['a', 'b', 'v']),
      () => table('rule', ['name', 'v']),
      () => table('probe', ['r', 's', 'rs']),
      () => `${top()}/rule[name = ${value()}]/preceding-sibling::rule/v`,
      () => `${top()}/${one(['mode', 'guarded', 'x', 'y'])}`,
      () => `(${table('rule', ['v'])} | ${item()}/v)[${one(['1', 'last()'])}]`,
    ])();
  const condition = () =>
    one([
      path,
      () => `${path()} = ../${own()}`,
      () => `${path()} ${one(['=', '!='])} ${value()}`,
      () => `count(${path()}) mod 2 = 1`,
      () => `contains(${path()}, '${one(VALUES)}')`,
    ])();
  return below(4) === 0 ? `${condition()} ${one(['and', 'or'])} ${condition()}` : condition();
}

/** Creates, changes, moves or deletes one node, at any depth. */
export function randomEdit(root, random, valueFor = () => random.one(VALUES)) {
  const [top] = root.schema.children;
  const path = [{ schema: top }];
  for (let schema = top; ;) {
    const children = schema.children.filter(
      ({ isKey, name }) => !isKey && !/^(yes|no)\d/.test(name),
    );
    schema = random.one(
      children.flatMap((child) => (child.kind === 'list' ? [child, child, child] : child)),
    );
    const keys = schema.kind === 'leaf-list' ? [valueFor(schema)] : schema.keys?.map(valueFor);
    path.push({ schema, keys });
    const hasMore = schema.children?.some(({ isKey }) => !isKey);
    if (hasMore && random.below(4) > 0) continue;
    if (schema.userOrdered && nodeAt(root, path) && random.below(3) > 0)
      return movedFirst(root, path);
    if (nodeAt(root, path) !== undefined && random.below(2) === 0)
      return withNodeAt(root, path, undefined);
    return withNodeAt(
      root,
      path,
      schema.children ? branchOf(schema, keys ?? []) : (keys?.[0] ?? valueFor(schema)),
    );
  }
}

function movedFirst(root, path) {
  const parent = new BranchBuilder(nodeAt(root, path.slice(0, -1)));
  parent.placeAfter(path.at(-1).schema, keysOf(nodeAt(root, path))[0], undefined);
  return withNodeAt(root, path.slice(0, -1), parent.finish());
}
