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
