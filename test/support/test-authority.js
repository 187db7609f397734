import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './temporary-folder.js';

const NEW_CERTIFICATE = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes'.split(' ');

function certificate(name, ...flags) {
  const folder = temporaryFolder();
  const files = { cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
  const output = ['-subj', `/CN=${name}`, '-out', files.cert, '-keyout', files.key];
  execFileSync('openssl', [...NEW_CERTIFICATE, ...output, ...flags], { stdio: 'ignore' });
  return { files, cert: readFileSync(files.cert, 'utf8'), key: readFileSync(files.key, 'utf8') };
}

/** A CA made by openssl. Each certificate has `cert` and `key` as text, and as paths in `files`. */
export function testAuthority(name = 'Test CA') {
  const own = certificate(name);
  const signing = ['-CA', own.files.cert, '-CAkey', own.files.key];
  const extensions = (...lines) => lines.flatMap((line) => ['-addext', line]);
  return {
    ...own,
    issue: (user, ...more) =>
      certificate(user, ...signing, ...extensions('basicConstraints=CA:false', ...more)),
  };
}
