import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function inRoot(...parts) {
  return path.join(root, ...parts);
}

/** Runs a program in the project's root. It writes to stderr, so that a command's own output stays clean. */
export function succeeds(program, args, { env, stdout = process.stderr } = {}) {
  const { status, signal } = spawnSync(program, args, {
    cwd: root,
    stdio: ['ignore', stdout, 'inherit'],
    env: {
      ...process.env,
      PATH: [inRoot('node_modules/.bin'), process.env.PATH].join(path.delimiter),
      NEXT_TELEMETRY_DISABLED: '1',
      ...env,
    },
  });
  if (signal === 'SIGINT') process.exit(130);
  return status === 0;
}

export function run(program, args, options) {
  if (succeeds(program, args, options)) return;
  console.error(`Stopped because "${[program, ...args].join(' ')}" failed.`);
  process.exit(1);
}
