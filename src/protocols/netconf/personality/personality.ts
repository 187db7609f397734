// A maker's habits on the wire, as data. schemas/personality.schema.json says the same.
import type { ErrorTag } from '../../../data/index.js';

/** Answers a request in place of the device. The first one that matches is used. */
export interface ScriptedReply {
  /** The name of an RPC or action, in any namespace. No module needs to define it. */
  readonly rpc: string;
  /** XML that the request's input must contain, or the text that it must be. */
  readonly match?: string;
  /** How many requests it answers; every one by default. */
  readonly times?: number;
  /** A standard operation to carry out first, as XML. Its refusal is the reply. */
  readonly run?: string;
  /** Built-in code to carry out first, for an RPC that a fixed `run` cannot express. */
  readonly handler?: HandlerName;
  /** The content of `<rpc-reply>`. `{{device}}` and `{{user}}` stand for their names. */
  readonly reply?: string;
  /** A file that holds the reply, with or without its `<rpc-reply>`. */
  readonly replyFile?: string;
  readonly error?: { readonly tag?: ErrorTag; readonly message: string };
}

export type HandlerName =
  | 'junos-get-configuration'
  | 'junos-load-configuration'
  | 'junos-commit-configuration'
  | 'junos-commit-revision'
  | 'junos-uptime'
  | 'roll-back-last';

export interface HelloHabits {
  /** XML comments before the hello. */
  readonly comments?: readonly string[];
  /** Capabilities that the device does without. */
  readonly hide?: readonly string[];
  /** Capabilities that work, but are not listed. */
  readonly omit?: readonly string[];
  /** URIs to list as well. */
  readonly add?: readonly string[];
  /** URIs that count as a standard capability in the client's hello. */
  readonly aliases?: Readonly<Record<string, string>>;
}

export interface ErrorHabits {
  /** By RPC, the element that its errors and warnings are put in. */
  readonly within?: Readonly<
    Record<string, { readonly name: string; readonly namespace?: string }>
  >;
  /** By error tag, the words that the message starts with. */
  readonly prefixes?: Readonly<Partial<Record<ErrorTag, string>>>;
}

export interface Personality {
  /** A shipped personality or a file, whose habits this one adds to. */
  readonly extends?: string;
  readonly hello?: HelloHabits;
  readonly errors?: ErrorHabits;
  /** Namespaces in which NETCONF's base operations are also accepted. */
  readonly baseNamespaces?: readonly string[];
  /** Configuration and filters may leave their namespaces out, and be inside `<configuration>`. */
  readonly optionalNamespaces?: boolean;
  /** One lock covers the candidate and running. */
  readonly singleLock?: boolean;
  /** The parameter of `<commit>` that is kept as its comment. */
  readonly commitComment?: string;
  /** Deleting a missing node from the candidate gives this warning, and not an error. */
  readonly missingNodeWarning?: string;
  /** Any other request between a confirmed commit and its confirmation cancels the commit. */
  readonly fragileConfirmedCommit?: boolean;
  /** Characters that go out in data as other bytes, given in hex, which XML may not allow. */
  readonly rawBytes?: Readonly<Record<string, string>>;
  readonly replies?: readonly ScriptedReply[];
}

/** A name without an extension or a folder is that of a shipped personality. */
export function isPersonalityFile(name: string): boolean {
  return /[./\\]/.test(name);
}
