import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const VENV = fileURLToPath(new URL('../.venv', import.meta.url));
const VENV_PYTHON = `${VENV}/bin/python`;
const SYSTEM_PACKAGE = 'python3-ncclient';

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;

/** The first Python on this machine that can import ncclient. */
export function findNcclientPython() {
  return ['python3', '/usr/bin/python3', VENV_PYTHON].find((python) =>
    succeeds(python, '-c', 'import ncclient'),
  );
}

function installInVirtualEnvironment() {
  const installed =
    succeeds('python3', '-m', 'venv', VENV) &&
    succeeds(VENV_PYTHON, '-m', 'pip', 'install', '--retries=1', 'ncclient');
  if (!installed) rmSync(VENV, { recursive: true, force: true });
  return installed;
}

/** Only root may install a package without `sudo`, and the tests never run `sudo` themselves. */
function installSystemPackage() {
  if (process.getuid?.() !== 0) return false;
  console.error(`installing the system package ${SYSTEM_PACKAGE} with apt-get`);
  return succeeds('apt-get', 'update') && succeeds('apt-get', 'install', '-y', SYSTEM_PACKAGE);
}

/** Uses an existing ncclient, else a virtual environment, else the system's package. */
export function installNcclient() {
  if (findNcclientPython()) return;
  console.error('installing ncclient for the tests into .venv');
  if (installInVirtualEnvironment() || installSystemPackage()) return;
  console.error(
    'could not install ncclient, so the tests that need it will be skipped; ' +
      `to run them: sudo apt-get install ${SYSTEM_PACKAGE}`,
  );
}
