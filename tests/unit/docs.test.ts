import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from '@/lib/server/platform/settings';

const read = (file: string) => readFileSync(file, 'utf8');
const proseOf = (page: string) => read(page).replace(/^```[^]*?^```/gm, '');

const PAGES = ['.', 'docs']
  .flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)))
  .filter((file) => /^(docs\/.*|README|CONTRIBUTING|SECURITY)\.md$/.test(file));

function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link in the docs leads to a file and a heading', () => {
  const links = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      page,
      target: file ? path.join(path.dirname(page), file) : page,
      anchor,
    })),
  );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links).not.toEqual([]);
  expect(broken).toEqual([]);
});

test('the table of settings has each one that the server reads, and an empty one counts as not set', () => {
  const names = new Set<string>();
  const allEmpty = new Proxy({}, { get: (_env, name: string) => (names.add(name), '') });
  expect(readSettings(allEmpty)).toEqual(readSettings({}));
  const table = read('docs/commands.md').split('## Settings')[1];
  const listed = table.match(/^\|[^|]*/gm).flatMap((cell) => cell.match(/[A-Z_]{4,}/g) ?? []);
  expect(listed.sort()).toEqual([...names].sort());
});
