import { findChromium } from './chromium.js';
import { installIfNeeded } from './install.js';
import { build } from './parts.js';
import { run } from './run.js';

const stdout = process.stdout;

installIfNeeded({ dev: true });
await build();
run('npm', ['run', 'lint'], { stdout });
run('npm', ['run', 'typecheck'], { stdout });
run('vitest', ['run'], { stdout });
run('playwright', ['test'], { stdout, env: { CHROMIUM_PATH: await findChromium() } });
