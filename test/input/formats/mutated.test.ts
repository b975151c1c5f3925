// Whatever is done to a file, it is read or refused.

import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { HotspotError } from '../../../src/messages/errors.ts';
import { describeGdal, filesOf, layerAt, sheetRow, workbookParts, written, zipOf } from '../../support/gis.js';
import { read } from '../../support/read.js';
import { folderWith } from '../../support/run.js';

const ROUNDS = 300;
const POINTS = `WKT,day,name\n${'POINT (1 2),2020-01-31,é\n'.repeat(5)}`;
const RINGS = '((0 0,9 0,9 9,0 9,0 0),(1 1,1 2,2 2,1 1)),((20 20,21 20,21 21,20 20))';
const ZONES = `WKT,name,people\n${`"MULTIPOLYGON (${RINGS})",a,5\n`.repeat(3)}`;
const HEX_WKB = `010600000001000000010300000001000000040000${'00'.repeat(23)}f03f${'0'.repeat(28)}f03f${'00'.repeat(24)}`;

/** Mostly at bytes that are not zero, as an SQLite file has few others. */
function mutated(original, random) {
  const pick = (count) => Math.floor(random() * count);
  const bytes = Buffer.from(original);
  if (random() < 0.1) return bytes.subarray(0, pick(bytes.length));
  for (let left = 1 + pick(4); left > 0; left--) {
    let at = pick(bytes.length);
    for (let tries = pick(20); tries > 0 && bytes[at] === 0; tries--) at = pick(bytes.length);
    bytes[at] = [0, 255, pick(256), bytes[pick(bytes.length)]][pick(4)];
  }
  return bytes;
}

async function expectReadOrRefused(files, name, reader, pack = (same) => same) {
  const random = seededRandom(11);
  const folder = folderWith(pack(files));
  await reader(join(folder, name));
  const names = Object.keys(files);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const victim = names[round % names.length];
    const changed = pack({ ...files, [victim]: mutated(files[victim], random) });
    for (const [each, bytes] of Object.entries(changed)) writeFileSync(join(folder, each), bytes);
    await reader(join(folder, name)).catch((error) => {
      expect(error, `round ${round}: ${error.stack}`).toBeInstanceOf(HotspotError);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(0);
}

describeGdal('mutated', () => {
  test.each([
    ['points', 'a.shp', POINTS, read],
    ['zones', 'a.shp', ZONES, layerAt],
    ['points', 'a.gpkg', POINTS, read],
    ['zones', 'a.gpkg', ZONES, layerAt],
  ])('%s in %s', (_, name, csv, reader) => expectReadOrRefused(filesOf(dirname(written(name, csv))), name, reader));
});

describe('mutated', () => {
  test('WKT', () => expectReadOrRefused({ a: ZONES }, 'a', layerAt));
  test('WKB', () => expectReadOrRefused({ a: `name,geom\na,${HEX_WKB}\n` }, 'a', layerAt));
  test('zip', () => expectReadOrRefused({ a: zipOf({ 'a.csv': POINTS, 'b.csv': POINTS }) }, 'a', read));

  test('workbook', () => {
    const sheet = sheetRow(1, 'lon', 'lat', 'date') + sheetRow(2, 1, '<c r="B2" t="s"><v>0</v></c>', [43_831.5, 2]);
    const parts = workbookParts({ a: sheet }, { strings: ['<t>2</t>'] });
    return expectReadOrRefused(parts, 'a', read, (files) => ({ a: zipOf(files) }));
  });

  test('Delta log', () => {
    const log = `_delta_log/${'0'.repeat(20)}.json`;
    const actions = '{"add":{"path":"a%20b"}}\n{"remove":{"path":"c"}}';
    return expectReadOrRefused({ [log]: actions, 'a b': POINTS }, '.', read);
  });
});
