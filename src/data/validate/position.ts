// Where an expression can get to, worked out on the schema instead of on data.
import { parentOf } from '../../models/yang/index.js';
import type { Binding } from '../xpath/look-up.js';
import { repeats, type NodeSchema } from '../xpath/schema-nodes.js';

/** Only those instances of `anchor` matter whose column has a value that the rule looks up. */
export interface Pin {
  readonly anchor: NodeSchema;
  readonly binding: Binding;
}

export interface Position {
  readonly schema: NodeSchema;
  /** The highest node passed on the way. Its instance holds the rule's node and this one. */
  readonly scope: NodeSchema;
  /** Each anchor is `schema` or an ancestor of it. */
  readonly pins: readonly Pin[];
}

export function startingAt(schema: NodeSchema): Position {
  return { schema, scope: schema, pins: [] };
}

export function down(position: Position, schema: NodeSchema): Position {
  return { ...position, schema };
}

/** A pin moves up with the position, unless other entries of a list then come within reach. */
export function up({ schema, scope, pins }: Position): Position | undefined {
  const parent = parentOf(schema);
  if (!parent) return undefined;
  const lifted = pins.flatMap((pin) => {
    if (pin.anchor !== schema) return [pin];
    return repeats(schema) ? [] : [{ ...pin, anchor: parent }];
  });
  return { schema: parent, scope: scope === schema ? parent : scope, pins: lifted };
}

export function upward(position: Position | undefined): Position[] {
  return position ? [position, ...upward(up(position))] : [];
}

export function haveSameBindings(a: readonly Pin[], b: readonly Pin[]): boolean {
  return a.length === b.length && a.every((pin, index) => pin.binding === b[index]?.binding);
}

export function isSamePosition(a: Position, b: Position): boolean {
  return (
    a.schema === b.schema &&
    a.scope === b.scope &&
    haveSameBindings(a.pins, b.pins) &&
    a.pins.every((pin, index) => pin.anchor === b.pins[index]?.anchor)
  );
}
