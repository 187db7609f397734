import { NONE } from '../../../base/index.js';
import type { Typedef, YangType } from '../schema.js';
import type { Statement } from '../syntax/statement.js';
import type { ConcreteType } from '../values/alternatives.js';
import type { LeafrefPath } from './leafref-path.js';

export interface LeafrefTemplate {
  readonly kind: 'leafref';
  readonly typedefs: readonly Typedef[];
  readonly statement: Statement;
  readonly path: LeafrefPath;
  readonly requireInstance: boolean;
}

interface UnionTemplate {
  readonly kind: 'union';
  readonly typedefs: readonly Typedef[];
  readonly members: readonly (ConcreteType | LeafrefTemplate)[];
}

/** A type before it belongs to a leaf. A leafref's target depends on where that leaf is. */
export type TypeTemplate = ConcreteType | LeafrefTemplate | UnionTemplate;

export function membersOf(type: TypeTemplate): UnionTemplate['members'] {
  return type.kind === 'union' ? type.members : [type];
}

export function leafrefsIn(type: TypeTemplate): readonly LeafrefTemplate[] {
  if (type.kind !== 'leafref' && type.kind !== 'union') return NONE;
  return membersOf(type).filter((member) => member.kind === 'leafref');
}

export function isComplete(type: TypeTemplate): type is TypeTemplate & YangType {
  return membersOf(type).every(({ kind }) => kind !== 'leafref');
}
