// What a data folder holds, for the server and for the client commands that look into it.
import { access, chmod, constants, readdir, stat } from 'node:fs/promises';
import { makePrivateFolder } from '../storage/index.js';
import { errorCode, InputError, messageOf, type Log } from '../base/index.js';

export { DEFAULT_DATA_FOLDER } from '../storage/index.js';
export { ADMINISTRATOR } from '../device/hosting.js';

/** The generated password of the administrator, as one line. */
export const PASSWORD_FILE = 'admin-password';
export const HOST_KEY_FILE = 'host-key';
/** One line, `TYPE BASE64`. */
export const PUBLIC_HOST_KEY_FILE = 'host-key.pub';
/** The generated certificate of the server, for its clients to trust. */
export const TLS_CERTIFICATE_FILE = 'tls-cert.pem';

const OUR_NAMES =
  /^(?:admin-password|host-key|tls-|users|backups|coordinator|lab\.json|store\.mdb|owner\.mdb|lost\+found)/;

/** Makes the folder, or closes it to others if it holds nothing of theirs. */
export async function prepareDataFolder(folder: string, log: Log): Promise<void> {
  try {
    await makePrivateFolder(folder);
    await access(folder, constants.W_OK);
  } catch (cause) {
    const reason = errorCode(cause) === 'EEXIST' ? 'it is a file' : messageOf(cause);
    throw new InputError(
      `cannot use ${folder} as the data folder: ${reason}; choose another with --data`,
    );
  }
  const { mode, uid } = await stat(folder);
  if (!process.getuid || (mode & 0o077) === 0) return;
  const isOurs =
    uid === process.getuid() && (await readdir(folder)).every((n) => OUR_NAMES.test(n));
  if (isOurs) await chmod(folder, 0o700);
  else log.warn(`other users can look into the data folder ${folder}; give Lockstep its own`);
}
