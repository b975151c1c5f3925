// Runs the commands and the programs that the README and docs/ show.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TASKS } from '../../src/tasks/list.ts';
import { folderWith, ROOT, real, SLOW, shell, text } from '../support/run.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The public files that examples name, and where the reference data has them. */
const PUBLIC_FILES = {
  'crimes.csv': 'wild/chicago_crimes_2015.csv',
  'green_tripdata_2022-03.parquet': 'portals/tlc_green_2022-03.parquet',
  'taxi_zones.zip': 'portals/taxi_zones.zip',
  'crashes.csv': 'portals/ca_switrs_chula_vista.csv',
  'incidents.tab': 'comparisons/northumbria_asb.tab',
  'wards.gpkg': 'comparisons/northumbria_wards.gpkg',
  'census.xlsx': 'comparisons/northumbria_ward_pop.xlsx',
  'guerry.geojson': 'statistics/guerry.geojson',
};
const lacksFileOf = (code) =>
  Object.entries(PUBLIC_FILES).some(([name, path]) => code.includes(name) && !existsSync(real(path)));
/** Files of an example that shows no output, in place of public ones that are too large to keep. */
const STAND_INS = {
  'yellow-2015/january.csv': `tpep_dropoff_datetime,passenger_count,dropoff_longitude,dropoff_latitude
2015-01-15 19:23:42,2,-73.974785,40.750618
`,
};

const withoutSeconds = (messages) => messages.replace(/ in [\d.]+ s/g, '');

/** The anchors that GitHub makes of a page's headings. */
function anchorsOf(path) {
  const headings = [...text(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#');
  const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
  return existsSync(path) && (anchor === undefined || anchorsOf(path).includes(anchor));
}

const isExample = ({ language, code }) => language === 'js' || (language === 'sh' && /(^|\| )hotspot /m.test(code));

/** A folder like a clone, in which `hotspot` can be imported. */
function project() {
  const folder = folderWith(STAND_INS);
  mkdirSync(join(folder, 'node_modules'));
  for (const name of ['resources', 'testcase']) symlinkSync(join(ROOT, name), join(folder, name));
  for (const [name, path] of Object.entries(PUBLIC_FILES)) symlinkSync(real(path), join(folder, name));
  symlinkSync(ROOT, join(folder, 'node_modules/hotspot'));
  return folder;
}

describe.each(PAGES)('%s', (page) => {
  const content = text(ROOT, page);
  const blocks = [...content.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code }));

  // A block of `sh` or `js` is run. After it may come what it has to print: `output`, and then `messages`.
  for (const [index, { language, code }] of blocks.entries()) {
    if (!isExample({ language, code })) continue;
    const title = code.split('\n').find((line) => !line.startsWith('import')) || `example ${index}`;
    test(title, { ...SLOW, skip: lacksFileOf(code) }, () => {
      const options = { cwd: project(), encoding: 'utf8' };
      const { status, stdout, stderr } =
        language === 'sh'
          ? shell(code, options)
          : spawnSync(process.execPath, ['--input-type=module', '-e', code], options);
      expect(status, stderr).toBe(0);
      const following = blocks.slice(index + 1);
      if (following[0]?.language === 'output') expect(stdout).toBe(following.shift().code);
      if (following[0]?.language === 'messages') expect(withoutSeconds(stderr)).toBe(withoutSeconds(following[0].code));
    });
  }

  test('links lead somewhere', () => {
    const links = [...content.matchAll(/\]\(([^):]+)\)/g)].map(([, link]) => link);
    expect(links.filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  });
});

test('the manual names every task and option', () => {
  const manual = PAGES.map((page) => text(ROOT, page)).join();
  const names = TASKS.flatMap(({ name, options }) => [
    name,
    ...Object.values(options).map(({ flags }) => flags.split(' ')[0]),
  ]);
  expect(names.filter((name) => !new RegExp(`\`${name}[ \`]`).test(manual))).toEqual([]);
});

test("the workflow example's check passes", () => {
  const [, command] = /run: >-\n(.*)/s.exec(text(ROOT, 'docs/check-results.yml'));
  expect(shell(command.replace(/\s+/g, ' '), { cwd: project() })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('matches'),
  });
});

test('the library exports what its page says, and no more', async () => {
  const [exports] = /^## Exports$.*?^## /ms.exec(text(ROOT, 'docs/library.md'));
  const documented = [...exports.matchAll(/^\| `(\w+)[(`]/gm)].map(([, name]) => name);
  expect(Object.keys(await import('../../dist/index.js')).sort()).toEqual(documented.sort());
});
