import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function inRoot(...parts) {
  return path.join(root, ...parts);
}

/** Output goes to stderr unless told otherwise, so that a command's own output stays clean. */
function spawnOptions({ env, stdout = process.stderr } = {}) {
  const PATH = [inRoot('node_modules/.bin'), process.env.PATH].join(path.delimiter);
  return {
    cwd: root,
    stdio: ['ignore', stdout, 'inherit'],
    env: { ...process.env, PATH, NEXT_TELEMETRY_DISABLED: '1', ...env },
  };
}

/** Runs a program in the project's root while other work goes on, and gives its exit code. */
export async function exitCodeOf(program, args, options) {
  const [code] = await once(spawn(program, args, spawnOptions(options)), 'exit');
  return code;
}

/** Runs a program in the project's root, and waits for it. */
export function succeeds(program, args, options) {
  const { status, signal } = spawnSync(program, args, spawnOptions(options));
  if (signal === 'SIGINT') process.exit(130);
  return status === 0;
}

export function run(program, args, options) {
  if (succeeds(program, args, options)) return;
  console.error(`Stopped because "${[program, ...args].join(' ')}" failed.`);
  process.exit(1);
}
