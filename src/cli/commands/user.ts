import type { Command } from 'commander';
import { examples } from '../examples.js';
import { tellArgumentsBy } from '../options/list-flags.js';
import { addPlaceOptions } from '../options/place-options.js';
import { isPublicKeyFile } from '../options/word-kinds.js';
import type { UserActions } from '../user/user-actions.js';
import { withBackend } from '../with-backend.js';

type Action = (
  users: UserActions,
  name: string,
  key: string,
  command: Command,
) => Promise<string[]>;

const EXAMPLES = examples(
  ['Add a user, and be asked for the password', 'lockstep user add ann'],
  ['The same from a script', 'printf %s "$PASSWORD" | lockstep user add ann'],
  ['Add a user who logs in with a key', 'lockstep user add robot --key robot.pub'],
);

export function registerUser(program: Command): void {
  const user = program
    .command('user')
    .description('manage users, passwords and keys; a running server follows at once')
    .addHelpText('after', EXAMPLES);

  function add(usage: string, description: string, action: Action): Command {
    const command = addPlaceOptions(user.command(usage).description(description));
    return command.action(async () => {
      const { UserActions } = await import('../user/user-actions.js');
      const [name = '', key = ''] = command.args;
      await withBackend(command, async ({ secrets }, { data }) => {
        console.log((await action(new UserActions(secrets, data), name, key, command)).join('\n'));
      });
    });
  }

  add('list', 'show the users and how each can log in', (users) => users.list());
  const addUser = add(
    'add <name>',
    'add a user with a password, or with keys',
    (users, name, _key, command) => users.add(name, command.opts<{ key?: string[] }>().key ?? []),
  ).option('--key <files...>', '.pub or authorized_keys files');
  tellArgumentsBy(addUser, (word) => !isPublicKeyFile(word));
  add('remove <name>', 'remove a user', (users, name) => users.remove(name));
  add('password <name>', "set a user's password", (users, name) => users.setPassword(name));
  add('add-key <name> <file>', 'let a user log in with the keys of a file', (users, name, file) =>
    users.addKey(name, file),
  );
  add(
    'remove-key <name> <key>',
    'remove a key, by its file or its SHA256: fingerprint',
    (users, name, key) => users.removeKey(name, key),
  );
}
