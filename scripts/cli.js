// `hereabouts` from a checkout: builds what the command needs, then runs it in this process so that it gets the signals.
import { build } from './parts.js';
import { inRoot } from './run.js';

await build(process.argv[2] === 'start' ? ['server', 'dashboard'] : ['server']);

// npm has moved to the project's root, but paths that a person types start from where they stand.
process.env.DATA_DIR ||= inRoot('data');
process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/hereabouts.js');
