import assert from 'node:assert/strict';
import { join } from 'node:path';
import { restconf } from '../../support/restconf.js';
import { startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const folder = temporaryFolder({
  'shop.yang': `module shop { yang-version 1.1; namespace "urn:shop"; prefix s;
    container shop {
      leaf name { type string; }
      leaf floors { type uint8; default 1; must ". < 10"; }
      leaf visitors { config false; type uint32; }
      container door { leaf colour { type string; } container lock { leaf code { type string; } } }
      list item { key "maker id";
        leaf maker { type string; } leaf id { type uint16; } leaf price { type uint32; } leaf note { type string; }
        leaf stock { config false; type uint8; }
        action discount { input { leaf percent { type uint8; mandatory true; } } output { leaf price { type uint32; } } }
        notification sold; }
      list step { key name; ordered-by user; leaf name { type string; } }
      leaf-list aisle { type string; ordered-by user; }
    }
    rpc announce { input { leaf text { type string; } } }
    notification announced { leaf text { type string; } } }`,
  'init.yaml': `shop: { name: corner, door: { colour: red, lock: { code: 007 } }, step: [{ name: a }, { name: b }],
    item: [{ maker: "a/b,c é", id: 1, price: 200, note: first }, { maker: z, id: 2, price: 5 }] }`,
  'state.yaml': 'shop: { visitors: 3 }',
});

const plugin = (device) => ({
  name: 'shop',
  rpcs: {
    '/shop:announce': ({ input }) => device.notify('/shop:announced', { text: input.text('text') }),
    '/shop:shop/item/discount': ({ input, target }) => ({
      price: Math.floor(
        (Number(target.text('price') ?? 0) * Math.abs(100 - Number(input.text('percent')))) / 100,
      ),
    }),
  },
});

export const SHOP = 'data/shop:shop';
export const ITEM = `${SHOP}/item=a%2Fb%2Cc%20%C3%A9,1`;
export const SHOP_SETTINGS = {
  ...{ mpls: false, yang: [join(folder, 'shop.yang')], plugins: [plugin], restconf: { port: 0 } },
  ...{ init: [join(folder, 'init.yaml')], state: [join(folder, 'state.yaml')] },
};

export async function openShop(t, settings) {
  const server = await startDevice(t, { ...SHOP_SETTINGS, ...settings });
  return { server, http: restconf(server) };
}

/** Checks the status of an answer, and the error-tag and message of a refusal. */
export async function answers(pending, status, tag, message = /^/) {
  const answer = await pending;
  assert.deepEqual([answer.status, answer.error?.['error-tag']], [status, tag], answer.text);
  assert.match(answer.error?.['error-message'] ?? '', message);
  return answer;
}
