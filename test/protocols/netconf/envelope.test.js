import assert from 'node:assert/strict';
import { test } from 'node:test';
import { envelope, envelopeTags } from '../../../dist/protocols/netconf/wire/envelope.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';

const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';

const summary = ({ attributes, scope }) => ({ attributes, bindings: scope.bindings() });

for (const attributes of [
  'message-id="1"',
  'message-id=""',
  'message-id="?"',
  `message-id="$&amp; $' &amp;lt; &lt;&quot;&#9;&#10;é"`,
  `xmlns:nc="${BASE}" xmlns:u="urn:u?" message-id="urn:uuid:7"`,
  'xmlns:u="urn:u" message-id="1" u:tag="?"',
]) {
  test(`the reply gives back ${attributes}`, () => {
    const request = parseXml(`<rpc xmlns="${BASE}" ${attributes}/>`);
    const reply = parseXml(envelopeTags(request).join('<ok/>'));
    assert.deepEqual([reply.name, reply.namespace, reply.text], ['rpc-reply', BASE, '']);
    assert.deepEqual(summary(reply), summary(request));
    assert.deepEqual(summary(parseXml(envelope(request, []))), summary(request));
  });
}
