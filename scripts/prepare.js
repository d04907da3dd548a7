// npm runs this when it packs the project, when it installs it from git, and after an install in the checkout.
// Only the first two need a build.
import path from 'node:path';
import { build } from './parts.js';
import { root } from './run.js';

const { INIT_CWD = root, npm_command: command, npm_config_local_prefix: project = INIT_CWD } = process.env;
const inCheckout = path.relative(root, project) === '';
if (!inCheckout || command === 'pack' || command === 'publish') await build();
