import { readFileSync } from 'node:fs';
import ssh2, { type AnyAuthMethod, type ParsedKey } from 'ssh2';
import { tidyPem } from '../../base/index.js';
import { ConnectionError } from './errors.js';
import type { LoginOptions } from './login-options.js';

function parsePrivateKey(text: string, passphrase: string | undefined): ParsedKey {
  const key = ssh2.utils.parseKey(tidyPem(text), passphrase) as ParsedKey | Error | undefined;
  if (!(key instanceof Error) && key?.isPrivateKey()) return key;
  const cause = key instanceof Error ? key.message : 'it holds no private key';
  const remedy = "give a private key in OpenSSH's format, with its passphrase if it has one";
  throw new ConnectionError('login', `the identity cannot be used (${cause}); ${remedy}`);
}

function usableKeyIn(file: string, passphrase: string | undefined): ParsedKey[] {
  try {
    return [parsePrivateKey(readFileSync(file, 'utf8'), passphrase)];
  } catch {
    return [];
  }
}

/** The ways to log in that the options allow, in the order to try them. */
export function loginMethods(options: LoginOptions): AnyAuthMethod[] {
  const { user: username, password, privateKey, passphrase } = options;
  const hasSecret = password !== undefined || privateKey !== undefined;
  const agent = options.agent ?? (hasSecret ? undefined : process.env.SSH_AUTH_SOCK);
  const methods: AnyAuthMethod[] = [];
  if (privateKey !== undefined) {
    methods.push({ type: 'publickey', username, key: parsePrivateKey(privateKey, passphrase) });
  }
  for (const key of options.identityFiles?.flatMap((it) => usableKeyIn(it, passphrase)) ?? []) {
    methods.push({ type: 'publickey', username, key });
  }
  if (agent) methods.push({ type: 'agent', username, agent });
  if (password !== undefined) {
    methods.push({ type: 'password', username, password });
    methods.push({
      type: 'keyboard-interactive',
      username,
      prompt: (_name, _instructions, _language, prompts, answer) =>
        answer(prompts.map(({ echo }) => (echo ? '' : password))),
    });
  }
  return methods;
}
