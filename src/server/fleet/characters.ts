import { readdirSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import {
  InputError,
  memo,
  packageFile,
  quoted,
  readDocument,
  readTextFile,
  suggestion,
  type Diagnostic,
  type SchemaFault,
} from '../../base/index.js';
import { CAPABILITY_NAMES } from '../../data/index.js';
import {
  checkReply,
  DEFAULT_NETCONF_LIMITS,
  isPersonalityFile,
  RequestLog,
  Script,
  type Character,
  type CheckedReply,
  type Personality,
  type ScriptedReply,
} from '../../protocols/netconf/index.js';
import type { DeviceContent, Limits } from '../settings.js';

type Warn = (warning: Diagnostic) => void;

function shippedFile(name: string): string {
  const folder = packageFile('personalities');
  const known = readdirSync(folder).map((file) => file.replace(extname(file), ''));
  if (known.includes(name)) return resolve(folder, `${name}.yaml`);
  const advice = suggestion(name, known) || `; choose among ${known.join(', ')}, or name a file`;
  throw new InputError(`there is no personality ${quoted(name)}${advice}`);
}

function unknownCapabilities({ hello = {} }: Personality): SchemaFault[] {
  const { hide = [], omit = [], aliases = {} } = hello;
  return Object.entries({ hide, omit, aliases }).flatMap(([list, names]) =>
    Object.entries(names)
      .filter(([, name]) => !CAPABILITY_NAMES.some((known) => known === name))
      .map(([key, name]) => ({
        path: ['hello', list, key],
        message: `there is no capability ${quoted(name)}${suggestion(name, CAPABILITY_NAMES)}`,
      })),
  );
}

/** Lists are joined and tables are merged. For anything else, `own` wins. */
function extended(base: Personality, own: Personality): Personality {
  const merge = (a: unknown, b: unknown): unknown => {
    if (Array.isArray(a) && Array.isArray(b)) return [...(b as unknown[]), ...(a as unknown[])];
    if (typeof a !== 'object' || typeof b !== 'object') return b ?? a;
    const [under, over] = [new Map(Object.entries({ ...a })), new Map(Object.entries({ ...b }))];
    const keys = new Set([...under.keys(), ...over.keys()]);
    return Object.fromEntries([...keys].map((key) => [key, merge(under.get(key), over.get(key))]));
  };
  return merge(base, own) as Personality;
}

async function readPersonality(
  name: string,
  warn: Warn,
  heirs: readonly string[] = [],
): Promise<Personality> {
  const file = isPersonalityFile(name) ? name : shippedFile(name);
  if (heirs.includes(resolve(file))) throw new InputError({ file, message: 'extends itself' });
  const schema = packageFile('schemas/personality.schema.json');
  const read = await readDocument<Personality>(file, schema, { warn, check: unknownCapabilities });
  const beside = (path: string): string => resolve(dirname(file), path);
  const replies = read.replies?.map((reply) => ({
    ...reply,
    replyFile: reply.replyFile && beside(reply.replyFile),
  }));
  const own = { ...read, replies };
  if (own.extends === undefined) return own;
  const base = isPersonalityFile(own.extends) ? beside(own.extends) : own.extends;
  return extended(await readPersonality(base, warn, [...heirs, resolve(file)]), own);
}

function readReply(scripted: ScriptedReply, warn?: Warn): CheckedReply {
  const { replyFile: file, reply, rpc } = scripted;
  if (file === undefined) return checkReply(scripted);
  if (reply !== undefined) {
    throw new InputError(
      `the reply scripted for ${quoted(rpc)} has both reply and replyFile; keep one`,
    );
  }
  const text = readTextFile(file, { warn });
  try {
    return checkReply({ ...scripted, reply: text });
  } catch (cause) {
    throw cause instanceof InputError
      ? new InputError({ file, message: cause.message }, { cause })
      : cause;
  }
}

/** The replies that a device goes by: the user's, and then those of its personality. */
export function repliesFor(
  own: readonly ScriptedReply[],
  { replies = [] }: Personality,
): CheckedReply[] {
  return [...own, ...replies].map((reply) => readReply(reply));
}

/** Gives each device its personality, scripted replies and request log. A file is read once. */
export class Characters {
  readonly #personalities = new Map<string, Promise<Personality>>();
  readonly #replies = new Map<ScriptedReply, CheckedReply>();

  constructor(
    private readonly limits: Limits | undefined,
    private readonly warn: Warn,
  ) {}

  async of({ personality: name, replies = [] }: DeviceContent): Promise<Character> {
    const personality: Personality =
      name === undefined
        ? {}
        : await memo(this.#personalities, name, () => readPersonality(name, this.warn));
    const all = [...replies, ...(personality.replies ?? [])];
    const checked = all.map((reply) =>
      memo(this.#replies, reply, () => readReply(reply, this.warn)),
    );
    const { requestLogBytes } = { ...DEFAULT_NETCONF_LIMITS, ...this.limits?.netconf };
    return { personality, script: new Script(checked), requests: new RequestLog(requestLogBytes) };
  }
}
