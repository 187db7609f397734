import { resolvedType, type DataSchema, type YangType } from '../../../models/yang/index.js';
import {
  contentOf,
  memberName,
  type AnyContent,
  type Branch,
  type LeafList,
  type List,
  type Slot,
} from '../../../data/index.js';
import type { JsonData, JsonObject } from './json-data.js';

/** RFC 7951 section 6. Undefined if the value is not of this type, which matters in a union. */
function valueAs(declared: YangType, value: string): JsonData | undefined {
  const type = resolvedType(declared);
  switch (type.kind) {
    case 'union':
      return type.members
        .map((member) => valueAs(member, value))
        .find((json) => json !== undefined);
    case 'integer': {
      const number = /^(0|-?[1-9]\d{0,19})$/.test(value) ? BigInt(value) : undefined;
      if (
        number === undefined ||
        !type.range.intervals.some(([min, max]) => number >= min && number <= max)
      )
        return undefined;
      return type.name.endsWith('64') ? value : Number(value);
    }
    case 'boolean':
      return value === 'true' || (value === 'false' ? false : undefined);
    case 'empty':
      return value === '' ? [null] : undefined;
    case 'enumeration':
      return type.values.has(value) ? value : undefined;
    case 'string':
      return type.patterns.every((pattern) => pattern.matches(value) !== pattern.inverted)
        ? value
        : undefined;
    default:
      return undefined;
  }
}

function valueToJson(type: YangType, value: string): JsonData {
  return type.kind === 'string' ? value : (valueAs(type, value) ?? value);
}

function slotToJson(schema: DataSchema, slot: Slot): JsonData {
  switch (schema.kind) {
    case 'leaf':
      return valueToJson(schema.type, slot as string);
    case 'leaf-list':
      return Array.from((slot as LeafList).values(), (value) => valueToJson(schema.type, value));
    case 'list':
      return Array.from((slot as List).values(), branchToJson);
    case 'container':
      return branchToJson(slot as Branch);
    default:
      return contentOf(slot as AnyContent);
  }
}

/** The children of `branch` as RFC 7951 has them. Anydata and anyxml are their content as XML. */
export function branchToJson(branch: Branch): JsonObject {
  return Object.fromEntries(
    branch.schema.children.flatMap((schema) => {
      const slot = branch.slots[schema.slot];
      return slot === undefined ? [] : [[memberName(schema), slotToJson(schema, slot)]];
    }),
  );
}
