import type { YangType } from '../schema.js';

/** A type that has values of its own. */
export type ConcreteType = Exclude<YangType, { kind: 'union' | 'leafref' }>;

export type TypeOfKind<Kind extends YangType['kind']> = Extract<YangType, { kind: Kind }>;

/** The type at the end of a chain of leafrefs. */
export function resolvedType(type: YangType): Exclude<YangType, { kind: 'leafref' }> {
  return type.kind === 'leafref' ? resolvedType(type.target.type) : type;
}

/** The types that a value is tried against, in order, through unions and leafrefs. */
export function alternativesOf(type: YangType): ConcreteType[] {
  const resolved = resolvedType(type);
  return resolved.kind === 'union' ? resolved.members.flatMap(alternativesOf) : [resolved];
}

/** Whether the type, or what it refers to, is derived through a typedef. */
export function derivesFrom(type: YangType, module: string, typedef: string): boolean {
  return (
    type.typedefs.some((each) => each.name === typedef && each.module === module) ||
    (type.kind === 'leafref' && derivesFrom(type.target.type, module, typedef))
  );
}
