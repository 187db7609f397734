import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cachedDataVersionTag } from 'node:v8';
import { collectGarbage, heapUsed } from '../../dist/base/work/heap.js';

test('garbage is collected at once, and no V8 flag of the host changes', () => {
  const flags = cachedDataVersionTag();
  const held = [Array.from({ length: 500_000 }, (_, index) => ({ index }))];
  collectGarbage();
  const before = heapUsed();
  held.pop();
  collectGarbage();
  assert.ok(before - heapUsed() > 8_000_000);
  assert.equal(cachedDataVersionTag(), flags);
});
