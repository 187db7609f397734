const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';

export const DELETE = ` xmlns:nc="${BASE}" nc:operation="delete"`;

export const element = (name, content = '', attributes = '') =>
  `<${name}${attributes}>${content}</${name}>`;

export const leaves = (values) =>
  Object.entries(values)
    .map(([name, value]) => element(name, value))
    .join('');

export const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
