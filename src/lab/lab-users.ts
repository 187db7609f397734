import ssh2 from 'ssh2';
import { InputError } from '../base/index.js';
import {
  element,
  leaf,
  nameOf,
  secretsOf,
  userOf,
  type PlanDevice,
  type Secrets,
} from '../network/index.js';
import { formatPublicKey } from '../protocols/transport/index.js';
import { ADMINISTRATOR, type UserSettings } from '../server/index.js';

const NACM = 'urn:ietf:params:xml:ns:yang:ietf-netconf-acm';

function publicKeysOf({ privateKey, passphrase }: Secrets, file: string | undefined): string[] {
  if (privateKey === undefined) return [];
  // A file that holds no key gives undefined, which ssh2's types leave out.
  const key = ssh2.utils.parseKey(privateKey, passphrase) as ssh2.ParsedKey | Error | undefined;
  if (key && !(key instanceof Error)) return [formatPublicKey(key.getPublicSSH())];
  throw new InputError({ file, message: 'is not a private key, or needs another passphrase' });
}

/** The users that let the plan log in to its own lab. The devices of a lab share them. */
export function labUsers(devices: readonly PlanDevice[]): UserSettings[] {
  const users = new Map<string, UserSettings>();
  for (const device of devices) {
    const name = userOf(device);
    const secrets = secretsOf(device, device.password);
    const known = users.get(name);
    const password = secrets.password ?? known?.password;
    if (known?.password !== undefined && password !== known.password) {
      throw new InputError(
        `${nameOf(device)} has another password for ${name} than an earlier device; the devices of a lab share their users, so give them one`,
      );
    }
    const keys = [...(known?.authorizedKeys ?? []), ...publicKeysOf(secrets, device.identity)];
    users.set(name, { name, password, authorizedKeys: [...new Set(keys)] });
  }
  return [...users.values()];
}

/** The NACM rule that lets the plan's user change a device. The administrator needs none. */
export function accessRuleFor(device: PlanDevice): string | undefined {
  if (userOf(device) === ADMINISTRATOR) return undefined;
  const name = leaf('name', 'lab');
  const group = element('group', name + leaf('user-name', userOf(device)));
  const rule = element('rule', leaf('name', 'everything') + leaf('action', 'permit'));
  const rules = element('rule-list', name + leaf('group', 'lab') + rule);
  return element('nacm', element('groups', group) + rules, NACM);
}
