/** The features of the protocol's modules that the server implements. The others stay off. */
export const PROTOCOL_FEATURES: ReadonlyMap<string, readonly string[]> = new Map([
  [
    'ietf-netconf',
    [
      'writable-running',
      'candidate',
      'confirmed-commit',
      'rollback-on-error',
      'validate',
      'startup',
      'url',
      'xpath',
    ],
  ],
]);
