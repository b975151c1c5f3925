import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { seededRandom } from '../../../../resources/synthetic.js';
import { HotspotError } from '../../../../src/base/errors.ts';
import { Scanner } from '../../../../src/input/formats/text/scanner.ts';
import { LineError } from '../../../../src/input/rows/batch.ts';
import { read, seconds, unitsAway } from '../../../support/read.js';
import { fileWith, replaceFile, SLOW } from '../../../support/run.js';

const PAIR = { position: { kind: 'two columns', lon: 0, lat: 1, decimalComma: false } };

/** What the scanner alone makes of some lines: NaN where it declines. */
function scan(lines, columns, width, delimiter = ',') {
  const scanner = Scanner.take({ delimiter, width }, columns);
  const end = scanner.textStart + scanner.bytes.write(`${lines.join('\n')}\n`, scanner.textStart);
  expect(scanner.scan(scanner.textStart, end)).toBe(lines.length);
  const values = Object.fromEntries(
    Object.entries(scanner.values).map(([name, all]) => [name, [...all.subarray(0, lines.length)]]),
  );
  scanner.release();
  return values;
}

describe('numbers', () => {
  const random = seededRandom(1);
  const digits = (count) => Array.from({ length: count }, () => Math.floor(random() * 10)).join('');
  const upTo = (most) => Math.floor(random() * (most + 1));
  const sign = () => (random() < 0.5 ? '-' : '');
  const edge = () => unitsAway(Number((random() * 179 + 0.01).toFixed([2, 6][upTo(1)])), upTo(2) - 1);
  /** The digits of the point halfway between two doubles, cut short and perhaps rounded up. */
  const nearTie = () => {
    const low = 1 + random() * [1, 7, 180][upTo(2)];
    const scaled = ((BigInt(low * 2 ** 60) + BigInt(unitsAway(low, 1) * 2 ** 60)) * 10n ** 16n) / 2n ** 61n;
    const places = 14 + upTo(2);
    return String(scaled / 10n ** BigInt(16 - places) + BigInt(upTo(1))).replace(
      new RegExp(`(?=\\d{${places}}$)`),
      '.',
    );
  };

  test.each([
    ['edges and their neighbours, in 17 digits', () => sign() + edge().toPrecision(17), 0.999],
    ['edges and their neighbours, shortest', () => sign() + edge(), 0.999],
    ['any digits', () => `${sign()}${digits(1 + upTo(3))}.${digits(upTo(15))}`, 0.999],
    ['all but halfway between two doubles', nearTie, 0.999],
    [
      'long and large numbers',
      () => `${sign()}${digits(1 + upTo(10))}${random() < 0.9 ? '.' : ''}${digits(upTo(14))}`,
      0.6,
    ],
    ['around powers of two', () => unitsAway(2 ** (upTo(14) - 6), upTo(6) - 3).toPrecision(16 + upTo(3)), 0.5],
  ])('are the doubles of Number(text): %s', SLOW, (_, make, shareTaken) => {
    let taken = 0;
    for (let round = 0; round < 10; round++) {
      const texts = Array.from({ length: 10_000 }, () => [make(), make()]);
      const asColumns = scan(
        texts.map((pair) => pair.join()),
        PAIR,
        2,
      );
      const asPoint = scan(
        texts.map((pair) => `(${pair})`),
        { position: { kind: 'one column', column: 0 } },
        1,
        ';',
      );
      for (const { x, y } of [asColumns, asPoint]) {
        const isWrong = (value, text) => !Number.isNaN(value) && !Object.is(value, Number(text));
        expect(texts.filter(([a, b], i) => isWrong(x[i], a) || isWrong(y[i], b))).toEqual([]);
      }
      taken += asColumns.x.filter((value) => !Number.isNaN(value)).length;
    }
    expect(taken / 100_000).toBeGreaterThan(shareTaken);
  });

  test('declines whatever is no plain number', () => {
    const texts = [
      '',
      '-',
      '.',
      '--1.5',
      '1.2.3',
      '1.5x',
      'x1.5',
      '1 .5',
      '1.5e3',
      '0x10',
      '1-2.5',
      '1./',
      '1.:',
      'NaN',
      '1.5é',
    ];
    expect(
      scan(
        texts.map((text) => `${text},1.5`),
        PAIR,
        2,
      ).x,
    ).toEqual(texts.map(() => Number.NaN));
  });
});

describe('times stay on the scanner, also in quotes', () => {
  const american = ([y, M, d, H, m, s], pad) =>
    `${pad(M)}/${pad(d)}/${y} ${pad(H % 12 || 12)}:${m}:${s} ${H < 12 ? 'AM' : 'PM'}`;
  test.each([
    ['ISO', 'none', ([y, M, d, H, m, s]) => `${y}-${M}-${d} ${H}:${m}:${s}`],
    ['ISO with a fraction and Z', 'none', ([y, M, d, H, m, s]) => `${y}-${M}-${d}T${H}:${m}:${s}.${s}1Z`],
    ['ISO with an offset', 'none', ([y, M, d, H, m, s]) => `${y}-${M}-${d}T${H}:${m}:${s}-05:00`],
    ['UTC', 'none', ([y, M, d, H, m, s]) => `${y}/${M}/${d} ${H}:${m}:${s} UTC`],
    ['AM and PM', 'month first', (parts) => american(parts, (part) => String(part).padStart(2, '0'))],
    ['AM and PM, unpadded', 'month first', (parts) => american(parts, Number)],
    ['dots', 'day first', ([y, M, d, H, m, s]) => `${d}.${M}.${y} ${H}:${m}:${s}`],
  ])('%s', (_, order, format) => {
    const random = seededRandom(2);
    const times = Array.from({ length: 8000 }, () => Math.floor(seconds('1900-01-01T00:00:00') + random() * 6.3e9));
    const lines = times.map(
      (time) => `1.5,2.5,"a, ""b""","${format(new Date(time * 1000).toISOString().split(/\D/))}"`,
    );
    expect(scan(lines, { ...PAIR, time: { column: 3, style: { kind: 'text', order } } }, 4).time).toEqual(times);
  });

  test('but not impossible ones', () => {
    const impossible = [
      '2009-02-29 00:00:00',
      '1900-02-29 00:00:00',
      '2009-04-31 00:00:00',
      '2009-13-01 00:00:00',
      '2009-00-10 00:00:00',
      '2009-01-00 00:00:00',
      '2009-01-01 24:00:00',
      '2009-01-01 00:60:00',
      '2009-01-01 00:00:60',
    ];
    const lines = [...impossible, ...Array(20).fill('2000-02-29 23:59:59')].map((time) => `1.5,2.5,${time}`);
    const { time } = scan(lines, { ...PAIR, time: { column: 2, style: { kind: 'text', order: 'none' } } }, 3);
    expect(time.slice(0, 10)).toEqual([...impossible.map(() => Number.NaN), seconds('2000-02-29T23:59:59')]);
  });
});

test('well-formed CSV gives the rows that csv-parse gives, at any piece size', SLOW, async () => {
  const note = fc.string({ unit: fc.constantFrom('a', ' ', ',', ';', '"', '\n', '\r\n', 'é', '1.5'), maxLength: 60 });
  const row = fc.tuple(note, fc.integer({ min: 1, max: 1e6 }), note, fc.integer({ min: 1, max: 1e6 }));
  const shape = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
    quoted: fc.boolean(),
    eof: fc.boolean(),
  });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 40 }),
    shape,
    fc.integer({ min: 1, max: 900 }),
    async (rows, dialect, chunkBytes) => {
      const csv = stringify([['a', 'lon', 'b', 'lat'], ...rows.map(([a, x, b, y]) => [a, x / 1e4, b, y / 1e5])], {
        ...dialect,
        quoted_match: /[\r\n]/,
      });
      const expected = parse(csv, { delimiter: dialect.delimiter, from: 2 }).map((fields) => [
        Number(fields[1]),
        Number(fields[3]),
      ]);
      expect(await read(fileWith(csv), { chunkBytes, time: 'no' })).toMatchObject({
        points: expected,
        rows: rows.length,
      });
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 400 });
});

test('on mutated files the scanner and the careful reader agree, or both refuse', SLOW, async () => {
  const random = seededRandom(4);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const lines = (header, line, end = '\n') =>
    [...header, ...Array.from({ length: 14 }, (_, i) => line(i + 10))].join(end) + end;
  const originals = [
    lines([], (i) => `VTS;2009-01-${i} 16:18:${i};1;(-74.0015800000000${i},40.7193${i});;CASH`),
    lines(['id,time,lat,lon,note'], (i) => `${i},2015-03-${i}T01:02:03Z,40.${i},-73.9${i},plain`, '\r\n'),
    lines(
      ['"Date","Note","Longitude","Latitude"'],
      (i) => `"01/${i}/2015 11:43:${i} PM","a, ""b""\nc","-87.5${i}",41.${i}`,
    ),
    lines(['date\ttime\tgeom\tn'], (i) => `${i}.01.2015\t${i}:30\tPOINT (13.4${i} 52.5${i})\t${i}`),
    lines(['date,time,x,y'], (i) => `2015-01-${i},${i}${i}${i},1.${i},2.${i}`),
    lines(['x;y;epoch'], (i) => `13,4${i};52,5${i};14200000${i}`),
  ];
  const inserts = [...'",;\t\n\r .-:()/0179eZPM\0é', '\r\n', '""', '\n\n', 'NA', ',,,,', ' "'];
  const outcome = (path, chunkBytes) =>
    read(path, { chunkBytes, position: 'any' }).catch((error) => {
      if (!(error instanceof HotspotError || error instanceof LineError)) throw error;
      return { refused: error.message, line: error.line };
    });

  const seen = { read: 0, refused: 0, faulty: 0 };
  const path = fileWith('');
  for (let round = 0; round < 2500; round++) {
    let content = pick(originals);
    for (let edits = 1 + Math.floor(random() * 4); edits > 0; edits--) {
      const at = Math.floor(random() * content.length);
      content =
        content.slice(0, at) +
        pick(['', pick(inserts), pick(inserts)]) +
        content.slice(at + pick([0, 0, 1, 1, 5, 1e9 * (random() < 0.2)]));
    }
    replaceFile(path, content);
    const fast = await outcome(path, pick([7, 64, 200, 4096]));
    const { scan: realScan } = Scanner.prototype;
    const blind = vi.spyOn(Scanner.prototype, 'scan').mockImplementation(function (...args) {
      realScan.apply(this, args);
      return 0;
    });
    const careful = await outcome(path).finally(() => blind.mockRestore());
    expect(fast, JSON.stringify(content)).toEqual(careful);
    seen[fast.refused ? 'refused' : fast.unreadable ? 'faulty' : 'read']++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});
