// The document of a YANG Patch (RFC 8072 2.2).
import { quoted, suggestion, type Paced } from '../../../base/index.js';
import { NetconfError } from '../../../data/index.js';
import { type BodyNode, wrapperIn } from '../http/body.js';
import { badRequest } from '../http/restconf-error.js';

export const YANG_PATCH = {
  name: 'ietf-yang-patch',
  namespace: 'urn:ietf:params:xml:ns:yang:ietf-yang-patch',
};

const OPERATIONS = ['create', 'delete', 'insert', 'merge', 'move', 'replace', 'remove'] as const;
const PLACES = ['first', 'last', 'before', 'after'] as const;

export interface PatchEdit {
  readonly id: string;
  readonly operation: (typeof OPERATIONS)[number];
  readonly target: string;
  readonly where: (typeof PLACES)[number] | undefined;
  readonly point: string | undefined;
  readonly value: BodyNode | undefined;
}

export interface YangPatch {
  readonly id: string;
  readonly edits: readonly PatchEdit[];
}

/** The children of one node that stand once each. */
class Members {
  private readonly found = new Map<string, BodyNode>();

  constructor(
    private readonly owner: string,
    private readonly known: readonly string[],
  ) {}

  add(node: BodyNode): void {
    const { name } = node;
    if (!this.known.includes(name) || !node.isIn(YANG_PATCH)) {
      const message = `${this.owner} has no member ${quoted(name)}${suggestion(
        name,
        this.known.filter((each) => each !== name),
      )}`;
      throw new NetconfError('unknown-element', message, { type: 'protocol' });
    }
    if (this.found.has(name)) throw badRequest(`${this.owner} has ${name} twice`);
    this.found.set(name, node);
  }

  node(name: string): BodyNode | undefined {
    return this.found.get(name);
  }

  text(name: string): string | undefined {
    const node = this.found.get(name);
    if (node && node.text === undefined)
      throw badRequest(`the ${name} of ${this.owner} must be a string`);
    return node?.text;
  }

  oneOf<Value extends string>(name: string, allowed: readonly Value[]): Value | undefined {
    const text = this.text(name)?.trim();
    const value = allowed.find((each) => each === text);
    if (text === undefined || value) return value;
    throw badRequest(
      `the ${name} of ${this.owner} cannot be ${quoted(text)}; use ${allowed.join(', ')}`,
    );
  }

  lacks(name: string): never {
    throw new NetconfError('missing-element', `${this.owner} lacks its ${name}`, {
      type: 'protocol',
    });
  }
}

function editOf(node: BodyNode, ordinal: number): PatchEdit {
  const members = new Members(`edit ${ordinal}`, [
    'edit-id',
    'operation',
    'target',
    'point',
    'where',
    'value',
  ]);
  for (const child of node.children()) members.add(child);
  return {
    id: members.text('edit-id') ?? members.lacks('edit-id'),
    operation: members.oneOf('operation', OPERATIONS) ?? members.lacks('operation'),
    target: members.text('target')?.trim() ?? members.lacks('target'),
    where: members.oneOf('where', PLACES),
    point: members.text('point')?.trim(),
    value: members.node('value'),
  };
}

export function* readYangPatch(top: BodyNode): Paced<YangPatch> {
  const patch = wrapperIn(top, YANG_PATCH, 'yang-patch');
  if (!patch) throw badRequest('the body must be one ietf-yang-patch:yang-patch');
  const members = new Members('the patch', ['patch-id', 'comment', 'edit']);
  const edits = new Map<string, PatchEdit>();
  for (const child of patch.children()) {
    if (child.name !== 'edit' || !child.isIn(YANG_PATCH)) members.add(child);
    else {
      const edit = editOf(child, edits.size + 1);
      if (edits.has(edit.id)) throw badRequest(`two edits have the id ${quoted(edit.id)}`);
      edits.set(edit.id, edit);
    }
    yield;
  }
  // Access control judges edits, so a patch without any would tell whether a hidden target exists.
  if (edits.size === 0) members.lacks('edit');
  return { id: members.text('patch-id') ?? members.lacks('patch-id'), edits: [...edits.values()] };
}
