import { branchToJson } from '../../codec/index.js';
import type { Branch } from '../../data/index.js';
import { type NodePattern, parsePattern } from './node-pattern.js';

export type Access = 'create' | 'read' | 'update' | 'delete' | 'exec';

export interface Rule {
  readonly module: string;
  /** What the rule is limited to; a rule with none of the three matches every request. */
  readonly operation: string | undefined;
  readonly notification: string | undefined;
  readonly pattern: NodePattern | undefined;
  readonly access: readonly string[] | '*';
  readonly permit: boolean;
}

/** The rules that apply to one user, in order, and what holds when none matches. */
export interface UserRules {
  readonly rules: readonly Rule[];
  readonly defaults: Readonly<Record<'read' | 'write' | 'exec', boolean>>;
}

type Action = 'permit' | 'deny';

interface RuleSettings {
  name: string;
  'module-name'?: string;
  'rpc-name'?: string;
  'notification-name'?: string;
  path?: string;
  'access-operations'?: string;
  action?: Action;
}

/** The `/nacm` container (RFC 8341 3.5.2). */
export interface NacmSettings {
  'enable-nacm'?: boolean;
  'read-default'?: Action;
  'write-default'?: Action;
  'exec-default'?: Action;
  groups?: { group?: { name: string; 'user-name'?: string[] }[] };
  'rule-list'?: { name: string; group?: string[]; rule?: RuleSettings[] }[];
}

export function settingsIn(nacm: Branch | undefined): NacmSettings {
  return nacm ? branchToJson(nacm) : {};
}

/** RFC 8341 3.4.4, steps 4 to 6. */
export function rulesFor(user: string, settings: NacmSettings): UserRules {
  const groups = (settings.groups?.group ?? [])
    .filter((group) => group['user-name']?.includes(user))
    .map(({ name }) => name);
  const applies = (name: string): boolean =>
    name === '*' ? groups.length > 0 : groups.includes(name);
  return {
    rules: (settings['rule-list'] ?? [])
      .filter((list) => list.group?.some(applies))
      .flatMap((list) => list.rule ?? [])
      .flatMap((rule) => readRule(rule, user) ?? []),
    defaults: {
      read: settings['read-default'] !== 'deny',
      write: settings['write-default'] === 'permit',
      exec: settings['exec-default'] !== 'deny',
    },
  };
}

function readRule(rule: RuleSettings, user: string): Rule | undefined {
  const pattern = rule.path === undefined ? undefined : parsePattern(rule.path, user);
  if (rule.path !== undefined && !pattern) return undefined;
  const access = rule['access-operations'] ?? '*';
  return {
    module: rule['module-name'] ?? '*',
    operation: rule['rpc-name'],
    notification: rule['notification-name'],
    pattern,
    access: access === '*' ? access : access.split(' '),
    permit: rule.action === 'permit',
  };
}

export function covers(rule: Rule, module: string, access: Access): boolean {
  return (
    (rule.module === '*' || rule.module === module) &&
    (rule.access === '*' || rule.access.includes(access))
  );
}
