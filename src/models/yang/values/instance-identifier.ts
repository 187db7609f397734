import { type InstanceStep, readInstancePath } from './instance-path.js';
import type { NameResolver } from './name-resolver.js';
import { parseValue } from './parse-value.js';

export type { InstanceStep };

/** The steps of an instance-identifier, with canonical keys. Throws ValueError. */
export function parseInstanceIdentifier(text: string, names: NameResolver): InstanceStep[] {
  return readInstancePath(text, names, parseValue);
}
