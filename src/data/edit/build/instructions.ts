import { quoted } from '../../../base/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import {
  isRemoval,
  isWrite,
  type Modifiers,
  type NodeOperation,
  type Operation,
} from '../edit-node.js';
import type { Attributes } from './attributes.js';
import { elementFault } from './fault.js';
import { type AttributeValues, readPlacement } from './placement.js';
import type { ReadingRules } from './reading-rules.js';

export interface Instructions {
  readonly operation: NodeOperation;
  readonly modifiers?: Modifiers;
}

const WRITES: readonly Operation[] = ['merge', 'replace', 'create'];
const OPERATIONS: readonly Operation[] = [...WRITES, 'delete', 'remove'];

function readInactive(
  attributes: Attributes,
  schema: DataSchema,
  rules: ReadingRules,
): boolean | undefined {
  const inactive = attributes.oneOf('inactive', ['inactive']);
  const active = attributes.oneOf('active', ['active']);
  const name = inactive ?? active;
  if (name === undefined) return undefined;
  if (!rules.withInactive)
    attributes.refuse('unknown-attribute', name, 'needs <with-inactive/> in the request');
  if (inactive && active)
    attributes.refuse('bad-attribute', name, 'contradicts "active"; keep one');
  if (inactive && schema.kind === 'leaf' && schema.isKey) {
    attributes.refuse('bad-attribute', name, 'is on a key; put it on the list entry');
  }
  return inactive !== undefined;
}

function readOperation(
  attributes: Attributes,
  schema: DataSchema,
  inherited: NodeOperation,
  rules: ReadingRules,
): NodeOperation {
  if (rules.purpose !== 'edit') return attributes.oneOf('operation', WRITES) ? 'merge' : inherited;
  const operation = attributes.oneOf('operation', OPERATIONS) ?? inherited;
  if (rules.isOperationFixed && operation !== inherited) {
    attributes.refuse(
      'bad-attribute',
      'operation',
      `cannot turn this ${inherited} into ${operation}; give each operation its own edit in a YANG Patch`,
    );
  }
  if (isRemoval(inherited) && !isRemoval(operation)) {
    attributes.refuse(
      'bad-attribute',
      'operation',
      'writes inside a node that is being deleted; use replace on that node',
    );
  }
  if (isRemoval(operation) && !isRemoval(inherited) && schema.kind === 'leaf' && schema.isKey) {
    attributes.refuse('bad-attribute', 'operation', 'would delete a key; put it on the list entry');
  }
  return operation;
}

/** What the attributes of a node ask for. Throws a `Fault`. */
export function readInstructions(
  attributes: Attributes,
  schema: DataSchema,
  inherited: NodeOperation,
  rules: ReadingRules,
  values: AttributeValues,
): Instructions {
  const operation = readOperation(attributes, schema, inherited, rules);
  const inactive = readInactive(attributes, schema, rules);
  const insert = readPlacement(attributes, schema, values);
  const toDefault =
    readToDefault(attributes, schema, operation, values) && rules.purpose !== 'state';
  const { annotations } = attributes;
  const isPlain = inactive === undefined && insert === undefined && !toDefault && !annotations;
  return {
    operation,
    modifiers: isPlain ? undefined : { inactive, insert, toDefault, annotations },
  };
}

/** RFC 6243 4.5.2. */
function readToDefault(
  attributes: Attributes,
  schema: DataSchema,
  operation: NodeOperation,
  values: AttributeValues,
): boolean {
  const given = attributes.oneOf('default', ['true', 'false', '1', '0']);
  if (given !== 'true' && given !== '1') return false;
  const refuse = (fault: string): never => {
    throw elementFault(
      'invalid-value',
      schema.name,
      `${schema.name} has default="true", but ${fault}`,
    );
  };
  if (!isWrite(operation)) refuse('that needs the operation create, merge or replace');
  if (schema.kind === 'container') return false;
  if (schema.kind !== 'leaf' && schema.kind !== 'leaf-list') return refuse('it has no default');
  const defaults = schema.kind === 'leaf' ? [schema.default ?? []].flat() : schema.defaults;
  if (defaults.includes(values.ofNode(schema))) return true;
  return refuse(
    defaults.length > 0 ? `its default is ${defaults.map(quoted).join(', ')}` : 'it has no default',
  );
}
