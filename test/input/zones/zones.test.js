import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { buildPolygonIndex, polygonFinder } from '../../../src/analysis/indexes/polygons.ts';
import { unitsAway } from '../../support/read.js';
import { inPolygon } from '../../support/reference.js';
import { fileWith, hotspot, printed, SLOW, TRIPS } from '../../support/run.js';

const POINTS = fileWith('1.5,1.5\n2,3\n5,5\n');
const zonesOf = (content, ...options) => ['-', 'hotzoneanalysis', POINTS, fileWith(content, 'zones'), ...options];

describe('rectangles', () => {
  test.each([
    ['plain', '1.0,1,2,3\n'],
    ['with a name after a tab', '1.0,1,2,3\tSoHo, "New York"\n'],
    ['a BOM, CRLF, blank lines and spaces', '\ufeff\r\n 1.0, 1, 2, 3 \r\n\r\n,,,\r\n'],
    ['UTF-16 with tabs', Buffer.from('\ufeff1.0\t1\t2\t3\r\n', 'utf16le')],
    ['in quotes', '"1.0,1,2,3"\n'],
    ['each in quotes, under a header', '"a","b","c","d"\n"1.0","1","2","3"'],
    ['one named column', 'rectangle\n1.0,1,2,3\n'],
    ['decimal commas', 'sep=;\nx1;y1;x2;y2\n1,0;1;2;3;\n'],
    ['a header in another order', 'Zones of 2015\nname,min_lat,max_lat,min_lon,max_lon\n"a,\nb",1,3,1.0,2\n'],
    ['the columns in reverse', 'ymax,xmax,ymin,xmin\n3,2,1,1.0\n'],
    ['compass names', 'south,west,north,east\n1,1.0,3,2\n'],
  ])('%s', (_, content) => {
    expect(printed(zonesOf(content))).toBe('"1.0,1,2,3",2\n');
  });

  test.each(['1,1,2', '1,1,2,x', '1,1,2,3,4', '1,1,,3', '#N/A,1,2,3', '0,,5,', '0x1,1,2,3', '1e999,1,2,3'])(
    '%s is refused, first or last',
    (line) => {
      expect(hotspot(zonesOf(`1,1,2,3\n\n${line}\n`))).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/zones:3: .* is not a rectangle\n.*x1,y1,x2,y2/),
      });
      expect(hotspot(zonesOf(`${line}\n1,1,2,3\n`)).stderr).toMatch(/zones:1: .* is not a rectangle/);
    },
  );

  test('stray quotes in their names join no lines', () => {
    expect(printed(zonesOf('0,0,5,5\t"a\n0,0,2,2\tb\n1,1,2,2\tc"\n'))).toBe('"0,0,2,2",1\n"0,0,5,5",3\n"1,1,2,2",1\n');
  });

  test('are ordered by their text, and multiplied where they are repeated', () => {
    const zones = '9,9,5,5\n10,10,1,1\n-1,-1,0,0\n10,10,1,1\n';
    expect(hotspot(zonesOf(zones))).toMatchObject({
      stdout: '"10,10,1,1",6\n"9,9,5,5",1\n',
      stderr: expect.stringContaining('1 repeated rectangle'),
    });
    expect(printed(zonesOf(zones, '--distinct-zones', '--include-empty'))).toBe(
      '"-1,-1,0,0",0\n"10,10,1,1",3\n"9,9,5,5",1\n',
    );
  });
});

describe('polygons', () => {
  const square = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
    [low, low],
  ];
  const polygon = (...coordinates) => ({ type: 'Polygon', coordinates });
  const feature = (geometry, properties = {}, id = undefined) => ({ type: 'Feature', id, properties, geometry });
  const collection = (...features) => JSON.stringify({ type: 'FeatureCollection', features });

  test('hold the points that exact arithmetic says they do', SLOW, async () => {
    // Thirds and tenths put points on, and within a unit of, sloping edges.
    const coordinate = fc.integer({ min: 1, max: 13 }).map((step) => step / 10 - 74.05);
    const ring = fc
      .array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 7 })
      .map((open) => [...open, open[0]]);
    const shape = fc.array(fc.array(ring, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 2 });
    const seen = new Set();
    const property = fc.asyncProperty(
      fc.array(shape, { minLength: 1, maxLength: 3 }),
      fc.array(fc.tuple(coordinate, coordinate), { minLength: 20 }),
      async (shapes, free) => {
        const { find, found } = polygonFinder(
          await buildPolygonIndex(
            shapes.map((each) => each.map((rings) => rings.map((r) => Float64Array.from(r.flat())))),
          ),
        );
        const along = shapes
          .flat(2)
          .flatMap((r) =>
            r
              .slice(1)
              .flatMap(([x, y], i) => [0, 1 / 3, 0.5].map((t) => [x + (r[i][0] - x) * t, y + (r[i][1] - y) * t])),
          );
        for (const point of [
          ...free,
          ...along.flatMap(([x, y]) => [
            [x, y],
            [unitsAway(x, 1), y],
            [x, unitsAway(y, -1)],
            [x + 0.004, y],
          ]),
        ]) {
          const expected = [...shapes.keys()].filter((zone) => shapes[zone].some((rings) => inPolygon(rings, point)));
          expect([...found.subarray(0, find(...point))], `${point}`).toEqual(expected);
          seen.add(expected.length);
        }
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 80 });
    expect(seen).toEqual(new Set([0, 1, 2, 3]));
  });

  test.each([
    ['a bare geometry', JSON.stringify(polygon(square(0, 3))), '1,2\n'],
    ['a Feature, wound clockwise', JSON.stringify(feature(polygon(square(0, 3).reverse()), {}, 'id')), 'id,2\n'],
    [
      'a hole, whose edge is inside',
      collection(feature(polygon(square(0, 6), square(1, 3)), { name: 'ring' })),
      'ring,2\n',
    ],
    [
      'a MultiPolygon',
      collection(feature({ type: 'MultiPolygon', coordinates: [[square(0, 1.5)], [square(5, 6)]] })),
      '1,2\n',
    ],
    ['one label twice', collection(...[3, 4].map((size) => feature(polygon(square(0, size)), { name: 'a' }))), 'a,2\n'],
  ])('%s', (_, content, expected) => {
    expect(printed(zonesOf(content))).toBe(expected);
  });

  test('labels are ordered by their bytes, and stay text in a spreadsheet', () => {
    const labels = ['😀', 'ｚ', '=1+1', '@x', '-5', '+a', 'a,"b"', '\tz'];
    const zones = collection(...labels.map((title) => feature(polygon(square(5, 6)), { title })));
    expect(printed(zonesOf(zones, '--zone-name', 'title'))).toBe(
      `'\tz,1\n'+a,1\n-5,1\n'=1+1,1\n'@x,1\n"a,""b""",1\nｚ,1\n😀,1\n`,
    );
  });

  test.each([
    ['has a ring that is not closed', polygon(square(0, 1).slice(0, 4))],
    ['is a "LineString", not a polygon', { type: 'LineString', coordinates: square(0, 1) }],
    ['has projected coordinates', polygon(square(500_000, 600_000))],
    ['has no geometry', null],
    ['has coordinates that are not nested', polygon([1, 2])],
  ])('a feature that %s is named', (cause, geometry) => {
    const zones = collection(feature(polygon(square(0, 1))), feature(geometry, { name: 'Harbour' }));
    expect(hotspot(zonesOf(zones))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`zones: feature 2 ("Harbour") ${cause}`),
    });
  });

  test('labels in another encoding than UTF-8 are refused', () => {
    const zones = Buffer.from(collection(feature(polygon(square(0, 1)), { name: 'Süd' })), 'latin1');
    expect(hotspot(zonesOf(zones)).stderr).toContain('is not UTF-8');
  });

  test('a missing --zone-name lists the properties', () => {
    expect(
      hotspot(zonesOf(collection(feature(polygon(square(0, 1)), { boro: 'a' })), '--zone-name', 'x')).stderr,
    ).toContain('Its properties: "boro"');
  });
});

test('a gzip of zones past the limit is refused before any of it is parsed', () => {
  const blanks = gzipSync(Buffer.alloc(1 << 20, ' '));
  const zones = Buffer.concat([gzipSync('{"type":"FeatureCollection","features":[}'), ...Array(257).fill(blanks)]);
  const { status, stderr } = hotspot(['-', 'hotzoneanalysis', TRIPS, fileWith(zones, 'zones.gz')]);
  expect(stderr).toContain('zones.gz is over 256 MiB');
  expect(status).toBe(1);
});

test('Parquet zones in two systems are refused', () => {
  const data = [3857, 27700].map((srid) => `SRID=${srid};POLYGON ((0 0, 9000 0, 9000 9000, 0 0))`);
  const zones = fileWith(Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'wkt', data }] })), 'zones.parquet');
  expect(hotspot(['-', 'hotzoneanalysis', TRIPS, zones]).stderr).toContain('feature 2 has another SRID than the first');
});
