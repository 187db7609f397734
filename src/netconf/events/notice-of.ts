import { branchFromJson, type JsonData } from '../../data/json.js';
import type { Notice } from '../../data/notice.js';
import type { Schema } from '../../yang/schema.js';

/** A top-level notification of one of the server's own modules. */
export function noticeOf(schema: Schema, module: string, name: string, json: JsonData): Notice {
  const { notifications } = schema.root;
  const found = notifications.find((each) => each.name === name && each.module.name === module);
  if (!found) throw new Error(`the module ${module} lacks the notification ${name}`);
  return { content: branchFromJson(found, json, schema), at: [] };
}
