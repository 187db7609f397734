import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { repoPath } from './needs.js';

/** Runs `source`, whose imports start at the repository, to its end. The process then stays. */
export async function childScript(t, source) {
  const script = `${source}; console.log('done'); process.stdin.resume();`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
    cwd: repoPath(),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const kill = () => (child.kill('SIGKILL'), exited);
  t.after(kill);
  const isDone = await Promise.race([once(child.stdout, 'data'), exited.then(() => false)]);
  if (!isDone) throw new Error('the script failed');
  return { pid: child.pid, kill, finish: () => (child.stdin.end(), exited) };
}
