// Makes the files that are fetched by address, which Next's bundler never sees.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { inRoot } from './run.js';

const MAP_FILES = {
  'maplibre-gl-worker.js': 'maplibre-gl/dist/maplibre-gl-worker.mjs',
  'countries.json': 'world-atlas/countries-110m.json',
};

const { resolve } = createRequire(import.meta.url);
fs.mkdirSync(inRoot('public/vendor'), { recursive: true });
for (const [name, source] of Object.entries(MAP_FILES)) {
  fs.copyFileSync(resolve(source), inRoot('public/vendor', name));
}

// At the root, since a service worker serves only pages in or below its own folder.
await build({
  entryPoints: {
    'phone-worker': inRoot('components/demo-phone/worker/index.ts'),
    'staff-worker': inRoot('components/alerts/device-alerts/worker.ts'),
  },
  outdir: inRoot('public'),
  bundle: true,
  target: 'es2022',
});
