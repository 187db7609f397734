import {
  branchOf,
  collectionOf,
  leafOf,
  listOf,
  type Branch,
  type Notice,
} from '../../data/index.js';
import { childNamed, type NotificationSchema, type Schema } from '../../models/yang/index.js';
import { parsePattern, pathOfPattern } from '../access/node-pattern.js';
import type { Policy } from '../access/policy.js';
import { RFC_6470 } from './standard-events.js';

/** What a user may be told of a notification, if anything. */
export function readableNotice(notice: Notice, policy: Policy, schema: Schema): Notice | undefined {
  const notification = notice.content.schema as NotificationSchema;
  if (!policy.mayReceive(notification, notice.at)) return undefined;
  // The paths in a netconf-config-change hold the keys of the entries that changed.
  const edit = childNamed(notification, RFC_6470, 'edit');
  const target = edit?.kind === 'list' && childNamed(edit, RFC_6470, 'target');
  if (!target || target.kind !== 'leaf') return notice;
  const isReadable = (entry: Branch): boolean => {
    const pattern = parsePattern(leafOf(entry, target) ?? '', '');
    const path = pattern && pathOfPattern(pattern, schema);
    return path !== undefined && policy.mayRead(path);
  };
  const edits = [...(listOf(notice.content, edit)?.values() ?? [])].filter(isReadable);
  const slots = [...notice.content.slots];
  slots[edit.slot] = edits.length > 0 ? collectionOf(edit, edits) : undefined;
  return { ...notice, content: branchOf(notification, slots) };
}
