import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runNow } from '../../../dist/base/work/work.js';
import { nodeAt, withNodeAt } from '../../../dist/data/nodes.js';
import { Validator } from '../../../dist/data/validate/validator.js';
import { load } from '../../models/yang/modules.js';
import { schemaOf } from '../../support/schema.js';
import { chooser, modelWith, randomEdit, randomExpression } from './random-models.js';
import { bareXmlOf, inTop, moduleOf, outcomeOf, rootOf, SOAK, summaryOf } from './support.js';

const UNCAPPED = { errors: Infinity };
const padding = (make) => Array.from({ length: 17 }, (_, n) => make(`pad${n}`)).join('');
const fromScratch = (schema, root) => outcomeOf(new Validator(schema, UNCAPPED).validateAll(root));

/** Either entry of a clash may be the one that is blamed. */
const verdictOf = (errors) =>
  [
    ...new Set(errors.map(summaryOf).map((text) => text.replace(/^(data-not-unique).*/, '$1'))),
  ].sort();

/** What `validate` must give, worked out with full validation alone. */
function expectedOutcome(schema, valid, changed) {
  const isUntouched = ({ details: { path } }) => {
    const [was, is] = [valid, changed].map((root) => nodeAt(root, path));
    const asXml = (node) => (node?.slots ? bareXmlOf(node, schema) : node);
    return asXml(was) === asXml(is);
  };
  for (let root = changed; ;) {
    const outcome = fromScratch(schema, root);
    const lapsed = outcome.errors.find(
      (error) => error.tag === 'unknown-element' && isUntouched(error),
    );
    if (!lapsed) return outcome;
    root = withNodeAt(root, lapsed.details.path, undefined);
  }
}

function compare(validator, schema, valid, changed, explain) {
  const actual = outcomeOf(validator.validate(valid, changed));
  const expected = expectedOutcome(schema, valid, changed);
  const view = ({ root, errors }) => (root ? bareXmlOf(root, schema) : verdictOf(errors));
  if (String(view(actual)) !== String(view(expected))) {
    const trees = [valid, changed].map((root) => bareXmlOf(root, schema)).join('\n');
    assert.deepEqual(
      view(actual),
      view(expected),
      `${explain}\n${trees}\ngot ${view(actual)}\nnot ${view(expected)}`,
    );
  }
  return actual;
}

/** Swaps each probe that fails for its opposite, so that its next flip shows too. */
function withProbesMended(root, errors) {
  return errors.reduce((mended, { details: { path } }) => {
    const { name, parent } = path.at(-1).schema;
    const opposite = name.replace(/^(yes|no)(?=\d)/, (word) => (word === 'yes' ? 'no' : 'yes'));
    const without = withNodeAt(mended, path, undefined);
    if (opposite === name) return without;
    return withNodeAt(
      without,
      path.with(-1, { schema: parent.childrenNamed.get(opposite)[0] }),
      '',
    );
  }, root);
}

test('incremental validation equals full validation under random expressions and edits', () => {
  let flips = 0;
  for (let seed = 1; seed <= (SOAK ? 1500 : 30); seed++) {
    const random = chooser(seed * 7919);
    const expressions = Array.from({ length: 6 }, () => randomExpression(random));
    const schema = schemaOf(modelWith(expressions));
    const leaves = expressions.map((_, n) => `<yes${n}/>`).join('');
    const probes = ['p', 'q', 'a'].map(
      (id, n) => `<probe><id>${id}</id><r>${'abc'[n]}</r><ref>${'bca'[n]}</ref>${leaves}</probe>`,
    );
    const pads =
      seed % 3
        ? ''
        : padding((name) => `<item><name>${name}</name></item><pair><a>${name}</a><b>a</b></pair>`);
    const start = rootOf(schema, inTop(probes.join('') + pads));
    let valid = withProbesMended(start, fromScratch(schema, start).errors);
    const validator = new Validator(schema, UNCAPPED);
    for (let step = 0; step < 80; step++) {
      let changed = randomEdit(valid, random);
      while (random.below(3) === 0) changed = randomEdit(changed, random);
      const explain = `seed ${seed}, step ${step}\n${expressions.join('\n')}`;
      let outcome = compare(validator, schema, valid, changed, explain);
      flips += outcome.errors.length;
      if (!outcome.root)
        outcome = compare(
          validator,
          schema,
          valid,
          withProbesMended(changed, outcome.errors),
          explain,
        );
      valid = outcome.root ?? valid;
    }
  }
  assert.ok(flips > 500, `only ${flips} verdicts changed`);
});

const EVERY_KIND = moduleOf(`
  leaf mode { type string; }
  list port { key name; unique "label c/slot"; max-elements 20; leaf name { type string; }
    leaf label { type string; }
    container c { leaf slot { when "not(/top/mode = 'c')"; type string; default a; } }
    leaf speed { when "../../mode = 'b'"; type string; mandatory true; }
    list unit { key id; leaf id { type string; } leaf peer { type leafref { path "../../unit/id"; } } } }
  list lane { key "a b"; leaf a { type string; } leaf b { type string; } }
  list extra { key port; leaf port { type leafref { path "/top/port/name"; } } }
  list use { key id; leaf id { type string; }
    leaf port { type leafref { path "/top/port/name"; } }
    leaf unit { type leafref { path "/top/port[name = current()/../port]/unit/id"; } }
    leaf any-unit { type leafref { path "/top/port/unit/id"; } }
    leaf lane { type leafref { path "/top/lane/b"; } }
    leaf-list slots { type leafref { path "../../port/c/slot"; } }
    leaf either { type union { type leafref { path "/top/lane/a"; } type enumeration { enum c; } } }
    leaf target { type instance-identifier; }
    container opt { when "/top/port[name = current()/../port]/label"; leaf o { type string; } }
    leaf follows { when "../opt/o"; type string; }
    leaf global { when "/top/lane/a = 'a'"; type string; }
    container p { presence on;
      choice how { mandatory true; when "not(../lane)";
        case one { leaf x { type string; } leaf-list y { type string; min-elements 1; } }
        case two { leaf z { type string; }
          container np { must "not(/top/mode = 'a')"; leaf d { type leafref { path "/top/port/name"; } default a; } } } } } }`);

test('incremental validation equals full validation for every kind of constraint', () => {
  const schema = schemaOf(EVERY_KIND);
  const seen = new Set();
  for (let seed = 1; seed <= (SOAK ? 400 : 10); seed++) {
    const random = chooser(seed * 104729);
    const value = () => random.one(['a', 'b', 'c']);
    const valueFor = ({ name }) =>
      name === 'target'
        ? `/t:top/port[name='${value()}']${random.one(['', '/label', '/c/slot'])}`
        : value();
    const pads =
      seed % 2
        ? ''
        : padding((name) => `<port><name>${name}</name></port><lane><a>z</a><b>${name}</b></lane>`);
    let [valid, validator] = [rootOf(schema, inTop(pads)), new Validator(schema, UNCAPPED)];
    for (let step = 0; step < 500; step++) {
      // A restart loses the indexes.
      if (random.below(100) === 0) validator = new Validator(schema, UNCAPPED);
      let changed = randomEdit(valid, random, valueFor);
      while (random.below(4) === 0) changed = randomEdit(changed, random, valueFor);
      const { root, errors } = compare(
        validator,
        schema,
        valid,
        changed,
        `seed ${seed}, step ${step}`,
      );
      for (const { tag, details } of errors) seen.add(details.appTag ?? tag);
      if (root && root !== changed) seen.add('removed');
      valid = root ?? valid;
    }
  }
  for (const kind of [
    'removed',
    'unknown-element',
    'missing-element',
    'missing-choice',
    'instance-required',
    'data-not-unique',
    'must-violation',
    'too-few-elements',
  ]) {
    assert.ok(seen.has(kind), `no edit led to ${kind}`);
  }
});

test('removing lapsed nodes alone agrees with validation, whose indexes it shares', () => {
  const schema = schemaOf(EVERY_KIND);
  let removals = 0;
  for (let seed = 1; seed <= (SOAK ? 400 : 6); seed++) {
    const random = chooser(seed * 1299709);
    const validator = new Validator(schema, UNCAPPED);
    let valid = rootOf(schema, inTop(''));
    for (let step = 0; step < 500; step++) {
      const explain = `seed ${seed}, step ${step}`;
      const changed = randomEdit(valid, random, ({ name }) =>
        name === 'target' ? '/t:top/mode' : random.one(['a', 'b', 'c']),
      );
      const left = outcomeOf(validator.withoutLapsed(valid, changed)).root;
      const { root } = compare(validator, schema, valid, changed, explain);
      if (!root) continue;
      assert.equal(bareXmlOf(left, schema), bareXmlOf(root, schema), explain);
      if (left !== changed) removals++;
      valid = random.one([root, left]);
    }
  }
  assert.ok(removals > 0, 'no edit made a when false');
});

/** What each edit of a seeded series comes to. `step` validates one, and gives its outcome. */
function historyOf(schema, seed, step) {
  const random = chooser(seed * 15485863);
  const valueFor = ({ name }) => (name === 'target' ? '/t:top/mode' : random.one(['a', 'b', 'c']));
  let [valid, validator] = [rootOf(schema, inTop('')), new Validator(schema, UNCAPPED)];
  return Array.from({ length: 300 }, () => {
    if (random.below(100) === 0) validator = new Validator(schema, UNCAPPED);
    const { root, errors } = step(validator, valid, randomEdit(valid, random, valueFor));
    valid = root ?? valid;
    return root ? bareXmlOf(root, schema) : verdictOf(errors);
  });
}

test('indexes that are built at a start give the verdicts of those that followed each edit', () => {
  const followed = (validator, valid, changed) => outcomeOf(validator.validate(valid, changed));
  for (let seed = 1; seed <= (SOAK ? 400 : 6); seed++) {
    const how = [{}, { nodesAtStart: -1 }, { nodesAtStart: -1, onFault: assert.fail }][seed % 3];
    const schema = load([EVERY_KIND], how);
    const restarted = (_, valid, changed) => {
      const validator = new Validator(schema, UNCAPPED);
      runNow(validator.index(valid));
      return followed(validator, valid, changed);
    };
    assert.deepEqual(historyOf(schema, seed, restarted), historyOf(schema, seed, followed));
  }
});

test('rules that are found as their branches come into use give the same verdicts', () => {
  const step = (validator, valid, changed) => outcomeOf(validator.validate(valid, changed));
  for (let seed = 1; seed <= (SOAK ? 400 : 6); seed++) {
    const [onDemand, whole] = [{ nodesAtStart: -1 }, {}].map((how) => load([EVERY_KIND], how));
    assert.deepEqual(historyOf(onDemand, seed, step), historyOf(whole, seed, step));
  }
});

test('incremental validation equals full validation on a lenient device', () => {
  for (let seed = 1; seed <= (SOAK ? 400 : 6); seed++) {
    const schema = load([EVERY_KIND], { nodesAtStart: -1, onFault: assert.fail });
    historyOf(schema, seed, (validator, valid, changed) =>
      compare(validator, schema, valid, changed, `seed ${seed}`),
    );
  }
});
