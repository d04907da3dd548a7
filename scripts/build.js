import { PART_NAMES, build } from './parts.js';

const names = process.argv.slice(2);
const unknown = names.find((name) => !PART_NAMES.includes(name));
if (unknown) {
  console.error(`There is no part named "${unknown}"; choose from ${PART_NAMES.join(', ')}.`);
  process.exit(1);
}
await build(names.length > 0 ? names : PART_NAMES);
