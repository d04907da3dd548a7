import { findChromium } from './chromium.js';
import { installIfNeeded } from './install.js';
import { finish, runInTurn } from './lanes.js';

installIfNeeded({ dev: true });

// What needs no build runs during it.
const built = runInTurn(['node scripts/build.js']);
const checked = runInTurn(['npm run lint', 'vitest run --project unit']);
const CHROMIUM_PATH = await findChromium();

await finish([
  built.then((passed) => passed && runInTurn(['playwright test --project beside'], { CHROMIUM_PATH })),
  built.then(
    (passed) =>
      passed &&
      runInTurn(['vitest run --project api', 'playwright test --project after --workers 100%'], {
        CHROMIUM_PATH,
      }),
  ),
  // The build writes types of its own, which tsc must not find half done.
  Promise.all([built, checked]).then(() => runInTurn(['npm run typecheck'])),
]);
