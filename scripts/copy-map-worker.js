import fs from 'node:fs';
import { createRequire } from 'node:module';
import { inRoot } from './run.js';

// Files that the map fetches by address, so the bundler never sees them.
const FILES = {
  'maplibre-gl-worker.js': 'maplibre-gl/dist/maplibre-gl-worker.mjs',
  'countries.json': 'world-atlas/countries-110m.json',
};

const { resolve } = createRequire(import.meta.url);
fs.mkdirSync(inRoot('public/vendor'), { recursive: true });
for (const [name, source] of Object.entries(FILES)) {
  fs.copyFileSync(resolve(source), inRoot('public/vendor', name));
}
