import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { open, unitsAway } from '../support/read.js';
import { cellCounts, inRectangle } from '../support/reference.js';
import { fileWith, folderWith, printed, SLOW } from '../support/run.js';
import { latticeZones } from '../support/simulations.js';

const AXES = {
  space: {
    kind: 'grid',
    sizeX: 0.01,
    sizeY: 0.01,
    nudge: 0,
    box: { minX: -7450, maxX: -7370, minY: 4050, maxY: 4090 },
  },
  time: 'day of month',
};
const EVERYWHERE = Float64Array.of(-180, -90, 180, 90);

function cellsOf({ x, y, starts, steps, values }) {
  const cells = [...x].flatMap((_, p) =>
    [...steps.subarray(starts[p], starts[p + 1])].map((step, i) => [x[p], y[p], step, values[starts[p] + i]]),
  );
  return cells.sort();
}

test(
  'points on and beside edges count as by brute force, with 1, 2 and 7 threads and any piece size',
  SLOW,
  async () => {
    const edge = (least) => fc.integer({ min: least, max: least + 12 }).map((hundredths) => hundredths / 100);
    const near = (least) =>
      fc.tuple(edge(least), fc.integer({ min: -1, max: 1 })).map(([value, steps]) => unitsAway(value, steps));
    const point = fc.record({ x: near(-7405), y: near(4070), day: fc.integer({ min: 10, max: 13 }) });
    const zone = fc.tuple(edge(-7405), edge(4070), edge(-7405), edge(4070));
    const sizes = fc.record({
      partBytes: fc.integer({ min: 50, max: 30_000 }),
      chunkBytes: fc.integer({ min: 1, max: 5000 }),
    });
    const many = (item, count) => fc.array(item, { minLength: count, maxLength: count });

    const property = fc.asyncProperty(many(point, 500), many(zone, 20), sizes, async (distinct, zones, settings) => {
      // Enough to keep the main thread busy until the others have started.
      const copies = Math.min(40, Math.ceil(Math.min(settings.partBytes, 10 * settings.chunkBytes) / 50));
      const points = Array(copies).fill(distinct).flat();
      const path = fileWith(
        points
          .map(({ x, y, day }) => `V;2009-01-${day} 00:00:00;;;;(${x.toPrecision(17)},${y.toPrecision(17)});\n`)
          .join(''),
      );
      const perZone = zones.map((corners) => points.filter(({ x, y }) => inRectangle(corners, x, y)).length);
      for (const threads of [1, 2, 7]) {
        const [forZones, forCells] = [
          await open(path, { threads, ...settings }),
          await open(path, { threads, ...settings }),
        ];
        expect([...(await forZones.countInRectangles(Float64Array.from(zones.flat()))())]).toEqual(perZone);
        expect(cellsOf((await forCells.sumCells(AXES)()).sums)).toEqual(cellCounts(points).sort());
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 4, endOnFailure: true });
  },
);

describe.each([1, 2, 7])('with %i threads', (threads) => {
  const settings = { threads, partBytes: 997, chunkBytes: 300 };
  const count = async (path, options) => {
    const points = await open(path, { ...settings, options });
    return { inside: (await points.countInRectangles(EVERYWHERE)())[0], ...points.tally };
  };
  const rows = (note) => Array.from({ length: 20_000 }, (_, i) => `${i / 1000},1.5,${note}`);

  test.each([
    ['that look like nothing', '"a\nb\r\nc"'],
    ['that look like rows', '"\n1.5,2.5,a\n1.5,2.5,b\n1.5,2.5,c\n"'],
  ])('quoted line breaks %s straddle the parts', async (_, note) => {
    expect(await count(fileWith(`lon,lat,note\n${rows(note).join('\n')}\n`))).toMatchObject({
      inside: 20_000,
      rows: 20_000,
      unreadable: 0,
    });
  });

  test.each(['\n', '\r\n', '\r'])('messages give the right lines, with %j', async (end) => {
    const lines = rows(`"a${end}b"`);
    for (const at of [7, 9000, 19_999]) lines[at] = `bad,1.5,"a${end}b"`;
    const path = fileWith(['Title', '', 'lon,lat,note', ...lines].join(end));
    expect((await count(path)).examples.map(({ line }) => line)).toEqual([18, 18_004, 40_002]);
    await expect(count(path, { strict: true })).rejects.toThrow(`${path}:18: "bad" in lon is not a number`);
  });

  test('an unclosed quote is found at its line', async () => {
    const lines = rows('"a"');
    lines[15_000] = '1.5,2.5,"a';
    const path = fileWith(`lon,lat,note\n${lines.join('\n')}\n`);
    await expect(count(path)).rejects.toThrow(`${path}:15002: a quote opens in this row and is not closed`);
  });
});

test('a file over 4 GiB is read to its end', SLOW, () => {
  // The padding is a hole in the file, and takes no room on the disk.
  const path = fileWith(`x,y,padding\n${'1.5,1.5,\n'.repeat(1000)}`);
  const fd = openSync(path, 'r+');
  writeSync(fd, '1.5,1.5,', 12 + 9000);
  for (let row = 1; row <= 8400; row++) writeSync(fd, `\n${row},7.5,`, row * 2 ** 19);
  closeSync(fd);
  expect(printed(['-', 'rangequery', path, '8190,7,9000,8', '--count'])).toBe('rangequery\n211\n');
  expect(printed(['-', 'rangequery', path, '8399,7,9000,8'])).toBe('8399,7.5\n8400,7.5\n');
});

test('a count over 2³² is exact', () => {
  const [points, zones] = [fileWith('1.5,1.5\n'.repeat(7_200_001)), fileWith('1,1,2,2\n'.repeat(599))];
  expect(printed(['-', 'hotzoneanalysis', points, zones])).toBe('"1,1,2,2",4312800599\n');
});

describe.each([1, 3])('after a survey on %i threads', (threads) => {
  const rowAt = (i) => (i % 997 === 5 ? 'oops,1,1,1' : `${(i % 89) / 50},${1 + (i % 7)},${1.6e9 + 97 * i},${i % 4}`);
  const content = `lon,lat,time,w\n${Array.from({ length: 150_000 }, (_, i) => rowAt(i)).join('\n')}\n`;
  const always = { from: -Infinity, to: Infinity };
  const axes = {
    space: { kind: 'grid', sizeX: 0.5, sizeY: 2, nudge: 0 },
    time: { unit: 'seconds', length: 1e6, origin: 0, ...always },
  };
  const opened = (path, keptBytes) => open(path, { threads, partBytes: 900_000, keptBytes, options: { weight: 'w' } });
  const summed = async (points) => {
    const { sums, ...coverage } = await points.sumCells(axes)();
    const examples = points.tally.examples.map(({ line }) => line);
    return { cells: cellsOf(sums), ...coverage, ...points.tally, examples };
  };

  test.each([
    ['none', 1],
    ['some', 6 << 20],
    ['all', 1 << 30],
  ])('the sums and the tally are the same when %s of the points were kept', async (_, keptBytes) => {
    const path = fileWith(content);
    const surveyed = await opened(path, keptBytes);
    await surveyed.survey({ period: always })();
    expect(await summed(surveyed)).toEqual(await summed(await opened(path)));
  });

  test('kept points are not read again', async () => {
    const path = fileWith(content);
    const surveyed = await opened(path);
    await surveyed.survey({ period: always })();
    // Blanked in a way that no check can see.
    writeFileSync(path, ' '.repeat(content.length));
    for (const { file } of surveyed.files) file.source.stamp = undefined;
    expect(await summed(surveyed)).toMatchObject({ rows: 150_000, kept: 149_849 });
  });
});

test('after a survey, zone ids go to the same zones on several threads as on one', SLOW, () => {
  // Each stretch of the file meets the ids in another order. It is compressed, and so worth a thread.
  const idAt = (row) => 1 + ((Math.floor(row / 5000) + (row % 3) ** 2) % 16);
  const partOf = (part) => Array.from({ length: 50_000 }, (_, i) => `${idAt(part * 50_000 + i)},${1.6e9 + 60 * i}\n`);
  const gzipped = (_, part) => [`${part}.csv.gz`, gzipSync(`id,time\n${partOf(part).join('')}`, { level: 0 })];
  const folder = folderWith(Object.fromEntries(Array.from({ length: 24 }, gzipped)));
  const zones = fileWith(JSON.stringify(latticeZones(4)), 'zones.geojson');
  const task = ['-', 'hotspotanalysis', folder, '--zones', zones, '--zone-id', 'id', '--auto', '--top', 'all'];
  expect(printed(['--master', 'local[3]', ...task])).toBe(printed(['--master', 'local', ...task]));
});
