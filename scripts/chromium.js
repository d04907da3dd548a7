import { existsSync } from 'node:fs';
import path from 'node:path';
import { run, succeeds } from './run.js';

// The headless shell has no window furniture to run, and is the quickest.
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];

function onPath() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

function fromApt() {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return undefined;
  const options = { env: { DEBIAN_FRONTEND: 'noninteractive' } };
  succeeds('apt-get', ['update', '-qq'], options);
  const install = (name) =>
    succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', name], options);
  NAMES.slice(0, 2).some(install);
  return onPath();
}

/** The path of a Chromium for the browser tests, installed first if there is none. */
export async function findChromium() {
  const found = process.env.CHROMIUM_PATH || onPath();
  if (found) return found;
  const playwrights = (await import('@playwright/test')).chromium.executablePath();
  if (existsSync(playwrights)) return playwrights;
  console.error('Installing Chromium…');
  const installed = fromApt();
  if (installed) return installed;
  run('playwright', ['install', '--no-shell', 'chromium']);
  return playwrights;
}
