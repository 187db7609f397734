// Values of leaves. Text becomes canonical once, on the way in.
export { derivesFrom, resolvedType } from './values/alternatives.js';
export { type InstanceStep, parseInstanceIdentifier } from './values/instance-identifier.js';
export { canonicalNames, type NameResolver } from './values/name-resolver.js';
export { parseStoredValue, parseValue, typeOfValue, valueParser } from './values/parse-value.js';
export { ValueError } from './values/value-error.js';
export { mayNeedPrefixes, valueToXml } from './values/value-to-xml.js';
