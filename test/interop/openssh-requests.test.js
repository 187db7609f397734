// What real clients put in their requests, through `ssh -s netconf`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { host, LAB, lab } from '../support/lab.js';
import { needs } from '../support/needs.js';
import { BASE, exchange, rpc } from '../support/openssh.js';
import { startDevice } from '../support/server.js';

const edit = (content, attributes = '') =>
  rpc(
    `<edit-config><target><running/></target><config ${attributes}>${content}</config></edit-config>`,
  );
const read = (filter = '') => rpc(`<get-config><source><running/></source>${filter}</get-config>`);
const prefixed = (operation) => `<nc:rpc xmlns:nc="${BASE}" message-id="1">${operation}</nc:rpc>`;
const filter = (content) => read(`<filter>${lab(content)}</filter>`);
const stored = (name, content = '') => `<host><name>${name}</name>${content}</host>`;

const A = stored('a', '<address>x</address><port>1</port>');
const TWO = edit(lab(A + host('b')));
const ODD_NAMES = ['  hi ', '007', '0x1F', '1e3', '__proto__', 'constructor', 'toString', 'true'];

/** Requests, and the content of `<data>` in the reply to the last. */
const DATA = {
  '<config> and <filter> in no namespace': [
    [
      prefixed(
        `<nc:edit-config><nc:target><nc:running/></nc:target><config>${lab(A)}</config></nc:edit-config>`,
      ),
      prefixed(`<nc:get><filter>${lab()}</filter></nc:get>`),
    ],
    lab(A),
  ],
  'an operation attribute in no namespace': [
    [TWO, edit(lab(host('b', '', 'operation="delete"'))), read()],
    lab(A),
  ],
  'an identity under any prefix': [
    [
      edit(lab(host('a', '<medium>z:copper</medium>') + host('b')), 'xmlns:z="urn:lab"'),
      filter('<host><medium xmlns:y="urn:lab">y:copper</medium></host>'),
    ],
    lab(stored('a', '<medium xmlns:lab="urn:lab">lab:copper</medium>')),
  ],
  'names that look like something else': [
    [edit(lab(ODD_NAMES.map((name) => host(name)).join(''))), read()],
    lab(ODD_NAMES.map((name) => stored(name)).join('')),
  ],
  'references are decoded once': [
    [edit(lab('<motd>&#233;&#x0A;&amp;gt;<![CDATA[&amp;]]></motd>')), read()],
    lab('<motd>é\n&amp;gt;&amp;amp;</motd>'),
  ],
  'thousands of references': [
    [edit(lab(`<motd>${'&amp;'.repeat(5000)}</motd>`)), read()],
    lab(`<motd>${'&amp;'.repeat(5000)}</motd>`),
  ],
  'a leaf and a prefix named __proto__': [
    [
      edit(lab('<__proto__:__proto__>x</__proto__:__proto__>'), 'xmlns:__proto__="urn:lab"'),
      read(),
    ],
    lab('<__proto__>x</__proto__>'),
  ],
  'keys last': [
    [edit(lab('<host><port>1</port><address>x</address><name>a</name></host>')), read()],
    lab(A),
  ],
  'a content match alone gives the whole entry': [
    [TWO, filter('<host><port>01</port></host>')],
    lab(A),
  ],
  'one wrong content match gives nothing': [
    [TWO, filter('<host><port>1</port><address>y</address></host>')],
    '',
  ],
  'an empty filter gives nothing': [[TWO, read('<filter/>')], ''],
  'a filter in no namespace matches in all': [
    [TWO, read('<filter><lab xmlns=""><host><name>a</name></host></lab></filter>')],
    lab(A),
  ],
};

/** A request, and what its refusal must hold. */
const REFUSED = {
  'a mistyped namespace': [
    edit('<lab xmlns="urn:lba"/>'),
    /unknown-namespace.*urn:lab.*<bad-element>lab</,
  ],
  'a mistyped element': [
    edit(lab('<mtoo/>')),
    /unknown-element.*did you mean \w+.*<bad-element>mtoo</,
  ],
  'a mistyped operation': [rpc('<get-confg/>'), /operation-not-supported.*did you mean get-config/],
  'a mistyped datastore': [
    rpc('<lock><target><runing/></target></lock>'),
    /unknown-element.*did you mean running/,
  ],
  'a missing parameter': [rpc('<get-config/>'), /missing-element.*<bad-element>source</],
  'a URL': [
    rpc('<validate><source><url>file:///a</url></source></validate>'),
    /operation-not-supported/,
  ],
  'a document type': [`<!DOCTYPE rpc [<!ENTITY a "b">]>${read()}`, /malformed-message/],
  'a bad value under a key with an apostrophe': [
    edit(lab(host("it's", '<port>x</port>'))),
    /<error-path xmlns:lab="urn:lab">\/lab:lab\/lab:host\[lab:name="it's"\]\/lab:port</,
  ],
};

const SSH = needs('ssh', 'sshpass');

for (const [name, [requests, expected]] of Object.entries(DATA)) {
  test(name, SSH, async (t) => {
    const replies = await exchange(await startDevice(t, LAB), requests);
    for (const reply of replies.slice(0, -1)) assert.match(reply, /<ok\/>/);
    assert.equal(/<data>(.*)<\/data>/s.exec(replies.at(-1))?.[1], expected);
  });
}

for (const [name, [request, expected]] of Object.entries(REFUSED)) {
  test(`refused: ${name}`, SSH, async (t) => {
    assert.match((await exchange(await startDevice(t, LAB), [request]))[0], expected);
  });
}
