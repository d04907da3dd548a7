import { build } from './parts.js';
import { inRoot } from './run.js';

await build();

const outfile = inRoot('node_modules/.cache/hereabouts/bench.mjs');
const esbuild = await import('esbuild');
await esbuild.build({
  entryPoints: [inRoot('tests/bench/index.ts')],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
await import(outfile);
