import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { FileError } from '../formats/file-error';
import { packageRoot } from '../server/platform/package-root';
import { EXPORT_FORMATS } from '../server/platform/settings';
import { StartupError } from '../server/platform/startup-error';

function positiveNumber(text: string): number {
  const value = Number(text.replace(/x$/i, ''));
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Expected a number above 0, such as 10.');
}

function addPair(text: string, pairs: Record<string, string> = {}): Record<string, string> {
  const [, meaning, heading] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (meaning && heading) return { ...pairs, [meaning]: heading };
  throw new InvalidArgumentError('Expected a meaning and a heading, such as deviceId=Bus.');
}

const { version } = JSON.parse(readFileSync(path.join(packageRoot, 'package.json'), 'utf8')) as {
  version: string;
};

// Each command is imported when it runs, so that none waits for another's packages to load.
const program = new Command('hereabouts')
  .description('Geofence and beacon campaigns, and live venue occupancy. Settings come from the environment.')
  .version(version);

program
  .command('start')
  .description('start the server and the dashboard')
  .action(async () => (await import('./start')).start());

program
  .command('app')
  .description('manage apps')
  .command('create')
  .description('create an app and print its keys')
  .argument('<name>')
  .option('--sandbox', 'mark it as a place to try things')
  .option('--time-zone <name>', 'its default time zone, such as Europe/London')
  .option('--json', 'print JSON')
  .action(async (name, options) => (await import('./app-create')).appCreate(name, options));

program
  .command('replay')
  .description('send recorded tracks to a running server')
  .argument('<file>', 'CSV, TSV, xlsx, GPX or Google Timeline')
  .option('--now', 'shift the times so that the recording starts now, and send each when it is due')
  .option('--speed <times>', 'as --now, but this many times faster', positiveNumber)
  .option('--app <id or name>', 'the app; not needed if the local server has only one')
  .addOption(new Option('--key <key>', "the app's public or secret key").env('HEREABOUTS_KEY'))
  .option('--url <address>', 'the server; the local one unless given')
  .option('--device <id>', "the device, for a file that names none; the file's name unless given")
  .option('--column <meaning=heading>', 'correct a guessed column; may be repeated', addPair)
  .option('--time-zone <name>', 'for times that name no offset; UTC unless given')
  .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2026').choices(['dmy', 'mdy']))
  .option('--encoding <name>', 'for text that is not Unicode, such as windows-1251')
  .option('--json', 'print the result as JSON')
  .action(async (file, options) => (await import('./replay')).replay(file, options));

program
  .command('user')
  .description('manage people')
  .command('reset-password')
  .description('give someone a new password, print it, and sign them out everywhere')
  .argument('<email>')
  .option('--disable-two-factor', 'also turn off their two-factor sign-in')
  .option('--json', 'print JSON')
  .action(async (email, options) => (await import('./reset-password')).resetPassword(email, options));

program
  .command('backup')
  .description('write a consistent copy of the database; the server can keep running')
  .argument('<file>')
  .action(async (file) => (await import('./backup')).backup(file));

program
  .command('restore')
  .description('load a backup into an empty database')
  .argument('<file>')
  .action(async (file) => (await import('./backup')).restore(file));

program
  .command('export')
  .description('write events, decisions, messages and zones as files for a warehouse; safe to run again')
  .argument('<dir>', 'gets DIR/TABLE/date=DAY/app-ID.FORMAT')
  .requiredOption('--app <id>', 'the app')
  .option('--from <day>', 'the first day, in UTC, such as 2026-03-01')
  .option('--to <day>', 'the last day, which is included')
  .addOption(new Option('--format <name>', 'of the files').choices(EXPORT_FORMATS).default('parquet'))
  .action(async (dir, options) => (await import('./export')).exportTables(dir, options));

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof StartupError || error instanceof FileError ? error.message : error);
  process.exit(1);
}
