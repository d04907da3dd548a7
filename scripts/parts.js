import fs from 'node:fs';
import { installIfNeeded } from './install.js';
import { inRoot, root, run } from './run.js';
import { filesIn, makeIfStale } from './stamp.js';

const COMMON_INPUTS = ['package-lock.json', 'tsconfig.json', 'scripts/parts.js'];

const BUNDLE = { absWorkingDir: root, bundle: true, packages: 'external', format: 'esm' };

async function bundle(options) {
  const { build } = await import('esbuild');
  await build(options).catch(
    // esbuild has printed what is wrong.
    () => process.exit(1),
  );
}

/** The options with which esbuild makes the server and the command. */
export function serverBundle() {
  const workers = filesIn('lib/server')
    .filter((file) => file.endsWith('.worker.ts'))
    .map((file) => ({ in: file, out: file.slice('lib/server/'.length, -'.ts'.length) }));
  return {
    ...BUNDLE,
    entryPoints: [{ in: 'lib/cli/index.ts', out: 'cli' }, ...workers],
    outdir: 'dist',
    platform: 'node',
    target: 'node20.19',
    // Each command loads only its own code and packages.
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  };
}

async function makeServer() {
  fs.rmSync(inRoot('dist/chunks'), { recursive: true, force: true });
  await bundle(serverBundle());
}

/** The Expo adapter imports the SDK's bundle, so that an app that uses both has one copy. */
const SHARE_SDK = {
  name: 'share-sdk',
  setup: (build) =>
    build.onResolve({ filter: /^\.\.\/index$/ }, () => ({ path: './index.js', external: true })),
};

async function makeSdk() {
  fs.rmSync(inRoot('dist/sdk'), { recursive: true, force: true });
  await bundle({
    ...BUNDLE,
    entryPoints: ['lib/sdk/index.ts'],
    outfile: 'dist/sdk/index.js',
    target: 'es2022',
  });
  await bundle({
    ...BUNDLE,
    entryPoints: ['lib/sdk/expo/index.ts'],
    outfile: 'dist/sdk/expo.js',
    target: 'es2022',
    plugins: [SHARE_SDK],
  });
  run('node', [
    'node_modules/typescript/bin/tsc',
    ...[
      'lib/sdk/index.ts',
      'lib/sdk/expo/index.ts',
      '--ignoreConfig',
      '--declaration',
      '--emitDeclarationOnly',
      '--noCheck',
    ],
    ...['--strict', '--target', 'es2023', '--module', 'esnext', '--moduleResolution', 'bundler'],
    ...['--rootDir', 'lib', '--outDir', 'dist/sdk/types'],
  ]);
  // A project that resolves modules as Node does needs relative imports to name a file.
  for (const file of filesIn('dist/sdk/types')) {
    const text = fs.readFileSync(inRoot(file), 'utf8');
    const named = text.replace(/(?<=(?:from |import\()['"])\.[^'"]*/g, (target) =>
      fs.existsSync(inRoot(file, '..', `${target}.d.ts`)) ? `${target}.js` : `${target}/index.js`,
    );
    fs.writeFileSync(inRoot(file), named);
  }
}

function makeDashboard() {
  console.error('Building the dashboard…');
  run('node', ['scripts/make-public.js']);
  run('next', ['build'], { env: { NODE_ENV: 'production' } });
}

const PARTS = {
  server: {
    entry: 'lib/cli/index.ts',
    sources: ['lib', 'package.json'],
    except: /^lib\/(client|sdk)\//,
    output: 'dist/cli.js',
    make: makeServer,
  },
  sdk: {
    entry: 'lib/sdk/index.ts',
    sources: ['lib/model', 'lib/geo', 'lib/engine', 'lib/sdk'],
    output: 'dist/sdk/index.js',
    make: makeSdk,
  },
  dashboard: {
    entry: 'app',
    sources: ['app', 'components', 'lib', 'public', 'next.config.js', 'scripts/make-public.js'],
    except: /^(lib\/(server|cli)\/|public\/(vendor\/|(phone|staff)-worker\.js))/,
    output: 'out/index.html',
    make: makeDashboard,
  },
};

export const PART_NAMES = Object.keys(PARTS);

/** Installs what is missing, then builds each named part whose sources have changed. */
export async function build(names = PART_NAMES) {
  installIfNeeded({ dev: false });
  for (const name of names) {
    const { entry, sources, except, output, make } = PARTS[name];
    if (!fs.existsSync(inRoot(entry))) continue;
    const inputs = [...COMMON_INPUTS, ...sources].flatMap(filesIn).filter((file) => !except?.test(file));
    await makeIfStale({
      name,
      inputs,
      output,
      make: () => {
        installIfNeeded({ dev: true });
        return make();
      },
    });
  }
}
