import assert from 'node:assert/strict';

export const put = (key, value, space = 'running') => ({ space, key, value });

export const manyRows = (count, value = 'v'.repeat(100), prefix = 'row') =>
  Array.from({ length: count }, (_, index) => put(`${prefix} ${index}`, value));

export async function rowsIn(store, space = 'running') {
  const rows = [];
  for await (const batch of store.scan(space)) rows.push(...batch);
  const byKey = new Map(rows);
  if (byKey.size !== rows.length) throw new Error('a scan gave a key twice');
  return byKey;
}

/** Writes without a reservation, in ever smaller rows, until not even one byte fits. */
export async function exhaust(store) {
  for (let [size, index] = [20_000, 0]; size >= 1; index++) {
    await store.write([put(`filler ${index}`, 'f'.repeat(size), 'filler')]).catch((error) => {
      assert.equal(error.failure, 'full');
      size = Math.floor(size / 8);
    });
  }
}
