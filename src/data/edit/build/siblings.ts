import { NONE } from '../../../base/index.js';
import { augmentingColumns } from '../../../models/mib/index.js';
import type { BranchSchema, DataSchema, LeafSchema } from '../../../models/yang/index.js';
import {
  type BranchEdit,
  type EditNode,
  isRemoval,
  isWrite,
  type NodeOperation,
} from '../edit-node.js';
import { keyOfStep } from '../../nodes.js';
import type { PathStep } from '../../path.js';
import { emptyBranch, fitted } from '../../structure/branch-builder.js';
import type { Child } from '../../structure/children.js';
import { givenTwice } from './fault.js';
import type { Instructions } from './instructions.js';
import { isConfiguration, type ReadingRules } from './reading-rules.js';
import { Repeats } from './repeats.js';
import { destroysRow } from './row-status.js';

const FEW_NODES = 8;

function mayBeAmong({ schema, key }: EditNode, nodes: readonly EditNode[]): boolean {
  return (
    nodes.length > FEW_NODES || nodes.some((node) => node.schema === schema && node.key === key)
  );
}

export function nodeOf(
  schema: DataSchema,
  key: string,
  { operation, modifiers }: Instructions,
  value: Child | undefined,
  children: readonly EditNode[] = NONE,
): EditNode {
  return { schema, key, operation, value, children, modifiers };
}

/** Gathers the children of one node as they are read. Throws a `Fault`. */
export class Siblings {
  /** Undefined as long as there are only a few nodes and all differ, as in most rows. */
  repeats: Repeats | undefined;
  private nodes: EditNode[] | undefined;
  private readonly slots: (string | undefined)[];
  /** By slot, the leaves that have been met. */
  private readonly met: boolean[] = [];
  private outcome: NodeOperation;
  /** The columns of the augmenting tables whose rows are destroyed. */
  private destroyed: DataSchema[] | undefined;

  constructor(
    private readonly schema: BranchSchema,
    private readonly keys: readonly string[],
    readonly operation: NodeOperation,
    private readonly rules: ReadingRules,
  ) {
    this.slots = keys.slice();
    this.outcome = operation;
  }

  addLeaf(schema: LeafSchema, instructions: Instructions, value: string | undefined): void {
    const { operation, modifiers } = instructions;
    if (this.met[schema.slot]) throw givenTwice(schema.name);
    this.met[schema.slot] = true;
    if (schema.isKey) {
      const annotations = modifiers?.annotations;
      if (annotations)
        this.add(nodeOf(schema, '', { operation: 'none', modifiers: { annotations } }, undefined));
    } else if (destroysRow(schema, value) && operation !== 'none' && isConfiguration(this.rules)) {
      const columns = augmentingColumns(schema);
      if (columns) (this.destroyed ??= []).push(...columns);
      else this.outcome = 'remove';
    } else if (operation === this.operation && isWrite(operation) && modifiers === undefined) {
      this.slots[schema.slot] = value;
    } else this.add(nodeOf(schema, '', instructions, value));
  }

  add(node: EditNode): void {
    const nodes = (this.nodes ??= []);
    if (!this.repeats && mayBeAmong(node, nodes)) this.repeats = new Repeats(nodes);
    if (this.repeats?.note(node) && this.rules.purpose !== 'edit')
      throw givenTwice(node.schema.name);
    nodes.push(node);
  }

  /**
   * A refused child must not look unnamed to a replace, which would delete it. If it is not even
   * known which child was meant, the replace deletes nothing.
   */
  skip(step: PathStep | undefined): void {
    const isVague = step === undefined || ('minElements' in step.schema && step.keys === undefined);
    if (isVague && this.outcome === 'replace') this.outcome = 'merge';
    if (isVague) return;
    const value = 'children' in step.schema ? emptyBranch(step.schema) : undefined;
    this.add(nodeOf(step.schema, keyOfStep(step), { operation: 'skip' }, value));
  }

  toEdit(): BranchEdit {
    const { schema, outcome: operation } = this;
    if (isRemoval(operation))
      return { operation, value: { schema, slots: this.keys }, children: NONE };
    if (this.destroyed) this.removeColumns(this.destroyed);
    return {
      operation,
      value: { schema, slots: fitted(this.slots) },
      children: this.nodes ?? NONE,
    };
  }

  private removeColumns(columns: readonly DataSchema[]): void {
    for (const { slot } of columns) this.slots[slot] = undefined;
    this.nodes = [
      ...(this.nodes ?? []).filter(({ schema }) => !columns.includes(schema)),
      ...columns.map((column) => nodeOf(column, '', { operation: 'remove' }, undefined)),
    ];
  }
}
