import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/chromium.js';
import { scratchRoot } from './scripts/scratch-root.js';

// The browser keeps its profile and its shared memory there, and each server its database.
process.env.TMPDIR = scratchRoot();

const AFTER = /e2e\/(lists|push|settings|sharing|shell|webhooks|zones)\.spec/;

export default defineConfig({
  testDir: 'tests/e2e',
  // `npm test` runs the first beside the API tests and the second after them, so that no core is left idle at the end.
  projects: [
    { name: 'beside', testIgnore: AFTER, outputDir: 'test-results/beside' },
    { name: 'after', testMatch: AFTER, outputDir: 'test-results/after' },
  ],
  // Each worker has a server and a browser of its own, which between them keep more than one core busy.
  workers: '50%',
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    viewport: { width: 1360, height: 820 },
    locale: 'en-GB',
    timezoneId: 'Europe/London',
    reducedMotion: 'reduce',
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: await findChromium(),
      args: [
        // Only the maps need the emulated graphics card. Putting whole pages through it is far slower.
        ...['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-gpu-compositing'],
        // No request can leave this machine. Seeing to that with `route` would turn off the browser's caches.
        ...['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
        // A page lives for seconds, too short a time to repay the optimising compilers.
        '--js-flags=--no-maglev --no-turbofan',
      ],
    },
  },
});
