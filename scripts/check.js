import { installIfNeeded } from './install.js';
import { finish, runInTurn } from './lanes.js';

installIfNeeded({ dev: true });
await finish([
  // A cached verdict can miss what a change of type means for another file, so `npm test` lints afresh.
  runInTurn(['eslint . --cache --cache-strategy content', 'prettier --check . --cache --log-level warn']),
  runInTurn(['npm run -s typecheck', 'vitest run --project unit']),
]);
