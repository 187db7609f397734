import assert from 'node:assert/strict';
import { Draft } from '../../dist/data/edit/draft.js';
import { readEdit } from '../../dist/codec/xml/read-edit.js';
import { formatPath } from '../../dist/data/format-path.js';
import { refusalsIn } from '../../dist/data/refusal.js';
import { emptyRoot, revealInactive } from '../../dist/data/nodes.js';
import { writeData } from '../../dist/codec/xml/write-data.js';
import { runNow } from '../../dist/base/work/work.js';
import { parseXml } from '../../dist/base/xml/parse-xml.js';
import { schemaOf } from '../support/schema.js';

export const MODULES = [
  `module SNMPv2-TC { namespace "urn:tc"; prefix tc;
    typedef RowStatus { type enumeration {
      enum active; enum notInService; enum notReady; enum createAndGo; enum createAndWait; enum destroy; } } }`,
  `module t { yang-version 1.1; namespace "urn:t"; prefix t;
    import SNMPv2-TC { prefix tc; }
    identity kind; identity fast { base kind; }
    leaf motd { type string; }
    container top {
      leaf a { type string; }
      leaf n { type uint8 { range 1..99; } default 7; }
      leaf flag { type empty; }
      leaf kind { type identityref { base kind; } }
      leaf where { type instance-identifier; }
      leaf __proto__ { type string; }
      leaf either { type union { type int8; type boolean; type string; } }
      leaf big { type uint64; }
      leaf count { type uint32; config false; }
      leaf-list samples { type int8; config false; }
      list log { config false; leaf line { type string; } }
      container box { leaf x { type string; } leaf y { type string; } }
      container on { presence "on"; leaf x { type string; } }
      list row { key id;
        leaf id { type int32; } leaf v { type string; } leaf w { type string; }
        leaf status { type tc:RowStatus; } }
      list pair { key "p q"; ordered-by user;
        leaf q { type decimal64 { fraction-digits 2; } } leaf p { type string; } leaf v { type string; } }
      list rule { key name; ordered-by user;
        leaf name { type string; } leaf v { type string; } leaf-list tag { type string; } }
      leaf-list hop { type string; ordered-by user; }
      choice how {
        case one { leaf c1 { type string; } container c2 { leaf x { type string; } } }
        case two { choice inner { leaf d1 { type string; } leaf-list d2 { type string; } } }
      }
      anydata blob;
      anyxml page;
    }
    rpc go { input {
      leaf speed { type uint8; } anyxml config;
      container target { choice which { leaf running { type empty; } leaf startup { type empty; } } } } }
  }`,
  `module u { namespace "urn:u"; prefix t; import t { prefix base; }
    identity slow { base base:kind; }
    augment /base:top { leaf a { type string; } } }`,
];

export const schema = schemaOf(...MODULES);
export const EMPTY = emptyRoot(schema);

const PREFIXES =
  'xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" xmlns:y="urn:ietf:params:xml:ns:yang:1"';

export const config = (xml) => parseXml(`<config ${PREFIXES}>${xml}</config>`);
export const top = (xml) => `<top xmlns="urn:t">${xml}</top>`;

/** The edit of these children of `top`. */
export const editOf = (xml, options) => runNow(readEdit(config(top(xml)), schema, options));
export const drafted = (draft, xml, options) => runNow(draft.apply(editOf(xml, options))).draft;
export const edited = (root, xml, options) => drafted(Draft.of(root), xml, options).root;
export const treeOf = (xml) => edited(EMPTY, xml, { withInactive: true });

export const xmlOf = (root, options) => [...writeData(root, schema, options)].join('');

/** The children of `top` as XML. */
export const shown = (root) => xmlOf(root).replace(/^<top xmlns="urn:t">|<\/top>$/g, '');

/** Like `shown`, with the inactive nodes marked as an edit would mark them. */
export const revealed = (root) =>
  shown(revealInactive(root)).replace(/ in:(inactive="inactive") xmlns:in="[^"]*"/g, ' $1');

/** The one refusal that `action` throws. */
export function refusalOf(action) {
  try {
    action();
  } catch (thrown) {
    const [{ tag, message, details }] = refusalsIn(thrown) ?? assert.ifError(thrown);
    const info = Object.fromEntries((details.info ?? []).map(({ name, value }) => [name, value]));
    return { tag, message, appTag: details.appTag, path: formatPath(details.path ?? []), ...info };
  }
  return assert.fail('it was accepted');
}

/** Each field of `expected` is a value or a regular expression. */
export function assertRefused(action, expected) {
  const refusal = refusalOf(action);
  for (const [field, wanted] of Object.entries(expected)) {
    if (wanted instanceof RegExp) assert.match(refusal[field], wanted);
    else assert.equal(refusal[field], wanted, `${field} of: ${refusal.message}`);
  }
}

const attributed = (attributes) => (attributes ? ` ${attributes}` : '');
export const row = (id, inner = '', attributes) =>
  `<row${attributed(attributes)}><id>${id}</id>${inner}</row>`;
export const rule = (name, inner = '', attributes) =>
  `<rule${attributed(attributes)}><name>${name}</name>${inner}</rule>`;
export const hop = (value, attributes) => `<hop${attributed(attributes)}>${value}</hop>`;
export const hops = (letters) => Array.from(letters, (letter) => hop(letter)).join('');
