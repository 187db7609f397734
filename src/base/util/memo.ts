interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value that `store` has for `key`, which `compute` supplies the first time. */
export function memo<Key, Value>(
  store: Store<Key, Value>,
  key: Key,
  compute: (key: Key) => Value,
): Value {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = compute(key)));
  return value;
}
