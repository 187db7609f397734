import {
  NetconfError,
  revealInactive,
  type Branch,
  type Change,
  type Edit,
  type Path,
} from '../../data/index.js';
import type { Paced } from '../../base/index.js';
import type { NotificationSchema, OperationSchema, Schema } from '../../models/yang/index.js';
import { type Denial, deniedWrite } from './denied-write.js';
import { isMarked, NodeRights } from './node-rights.js';
import { isInInput, OperationDenied, type Policy } from './policy.js';
import { readableCopy } from './readable-copy.js';
import { isReadable, readableView } from './readable-view.js';
import { type Access, covers, type UserRules } from './rules.js';
import { touchedNodes } from './touched-nodes.js';

const NODES_PER_STEP = 200;

/** RFC 8341 3.5.2 counts these. */
export interface Denials {
  deniedOperations: number;
  deniedDataWrites: number;
  deniedNotifications: number;
}

/** What one user may do under one version of the rules in `/nacm`. */
export class RulePolicy implements Policy {
  private readonly root: NodeRights;

  constructor(
    private readonly user: string,
    private readonly rules: UserRules,
    private readonly schema: Schema,
    private readonly counters: Denials,
  ) {
    this.root = NodeRights.atRoot(schema, rules);
  }

  checkOperation(operation: OperationSchema, at: Path): void {
    const permitted =
      at.length > 0
        ? this.mayRead(at) && this.root.at(at).below(operation).permits('exec')
        : this.mayRun(operation);
    if (permitted) return;
    this.counters.deniedOperations += 1;
    const message = `${this.user} may not run ${operation.name}; a rule in /nacm must permit it`;
    throw new OperationDenied('access-denied', message, { type: 'protocol' });
  }

  mayReceive(notification: NotificationSchema, at: Path): boolean {
    const permitted =
      at.length > 0
        ? this.mayRead(at) && this.root.at(at).below(notification).permits('read')
        : (this.ruleOn(notification, 'notification', 'read') ??
          (!isMarked(notification, 'default-deny-all') && this.rules.defaults.read));
    if (!permitted) this.counters.deniedNotifications += 1;
    return permitted;
  }

  mayRead(path: Path): boolean {
    let rights = this.root;
    return path.every(({ schema, keys }) =>
      isReadable((rights = rights.below(schema, keys)), schema),
    );
  }

  readable(root: Branch): Branch {
    return readableView(root, this.root);
  }

  readableChange(change: Change): Change | undefined {
    if (!this.mayRead(change.path)) return undefined;
    const show = (node: Change['before']): Change['before'] =>
      typeof node === 'object' && 'slots' in node
        ? readableView(node, this.root.at(change.path))
        : node;
    return { ...change, before: show(change.before), after: show(change.after) };
  }

  *checkWrite(before: Branch, after: Branch): Paced<void> {
    const denial = yield* deniedWrite(before, after, this.root, this.schema);
    if (denial) this.refuse(denial);
  }

  *checkEdit(edit: Edit): Paced<void> {
    let seen = 0;
    for (const { path, rights } of touchedNodes(edit.top)) {
      if (++seen % NODES_PER_STEP === 0) yield;
      if (this.mayRead(path)) continue;
      const held = this.root.at(path);
      if (rights.some((access) => held.permits(access))) continue;
      this.refuse({ access: rights[0] ?? 'read', path });
    }
  }

  *checkDocument(root: Branch): Paced<void> {
    yield* this.checkWrite(this.readable(revealInactive(root)), root);
  }

  copyOver(source: Branch, target: Branch): Paced<Branch> {
    return readableCopy(source, target, this, (path) => this.refuse({ access: 'read', path }));
  }

  redact(error: NetconfError): NetconfError {
    const { type, appTag, path, info = [], mentions = [] } = error.details;
    if (path && isInInput(path) && mentions.length === 0) return error;
    const told = info.flatMap(({ value }) => (typeof value === 'string' ? [] : [value]));
    if ([path ?? [], ...mentions, ...told].every((each) => this.mayRead(each))) return error;
    return new NetconfError(error.tag, `refused because of data that ${this.user} may not read`, {
      type,
      appTag,
      path: path && this.mayRead(path) ? path : undefined,
    });
  }

  private mayRun(operation: OperationSchema): boolean {
    const base = operation.module.name === 'ietf-netconf' ? operation.name : '';
    if (base === 'close-session') return true;
    const isDrastic = base === 'kill-session' || base === 'delete-config';
    return (
      this.ruleOn(operation, 'operation', 'exec') ??
      (!isDrastic && !isMarked(operation, 'default-deny-all') && this.rules.defaults.exec)
    );
  }

  private ruleOn(
    { name, module }: OperationSchema | NotificationSchema,
    kind: 'operation' | 'notification',
    access: Access,
  ): boolean | undefined {
    return this.rules.rules.find((rule) => {
      const isGeneral = (rule.operation ?? rule.notification ?? rule.pattern) === undefined;
      const isNamed = rule[kind] === '*' || rule[kind] === name;
      return (isGeneral || isNamed) && covers(rule, module.name, access);
    })?.permit;
  }

  private refuse({ access, path }: Denial): never {
    this.counters.deniedDataWrites += 1;
    const message = `${this.user} may not ${access} this node; a rule in /nacm must permit it`;
    throw new NetconfError('access-denied', message, { path });
  }
}
