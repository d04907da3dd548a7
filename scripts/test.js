import { findChromium } from './chromium.js';
import { installIfNeeded } from './install.js';
import { build } from './parts.js';
import { exitCodeOf } from './run.js';

// The browser tests take longer than all the rest together, so the two lists run side by side.
const LANES = [['playwright test'], ['npm run lint', 'npm run typecheck', 'vitest run']];

installIfNeeded({ dev: true });
await build();
const options = { stdout: process.stdout, env: { CHROMIUM_PATH: await findChromium() } };

const failed = [];
await Promise.all(
  LANES.map(async (commands) => {
    for (const command of commands) {
      const [program, ...args] = command.split(' ');
      if ((await exitCodeOf(program, args, options)) !== 0) failed.push(command);
    }
  }),
);
if (failed.length > 0) {
  console.error(`Failed: ${failed.join(', ')}.`);
  process.exit(1);
}
