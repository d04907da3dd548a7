import { existsSync, readFileSync } from 'node:fs';
import { inRoot, run } from './run.js';

function packagesIn(lockFile) {
  return existsSync(inRoot(lockFile)) ? JSON.parse(readFileSync(inRoot(lockFile), 'utf8')).packages : null;
}

/** Installs when node_modules lacks something in the lock file. `dev` counts the build and test tools too. */
export function installIfNeeded({ dev }) {
  // npm writes this record last, so an install that was cut short has none.
  const installed = packagesIn('node_modules/.package-lock.json');
  const missing = Object.entries(packagesIn('package-lock.json')).some(
    ([name, wanted]) =>
      name &&
      !(wanted.optional || wanted.devOptional || wanted.peer || (wanted.dev && !dev)) &&
      installed?.[name]?.version !== wanted.version,
  );
  if (!missing) return;
  console.error('Installing packages…');
  const command = installed ? ['install', '--no-save'] : ['ci'];
  // The npm that started this script passes on its own settings, such as --global or --silent.
  const settings = ['--include=dev', '--global=false', '--dry-run=false', '--loglevel=error'];
  run('npm', [...command, ...settings, '--no-audit', '--no-fund']);
}
