import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { describeGdal, ogr2ogr, sheetRow, workbookParts, zipOf } from '../support/gis.js';
import { haversineKm } from '../support/reference.js';
import { DISTRICTS, fileWith, folderWith, hotspot, printed, snapshot, TRIPS, text, ZONES } from '../support/run.js';

const NOTES = ['plain', 'a, comma', 'a "quote"', 'two\nlines', '=HYPERLINK("x")', '-2 or so', '', 'größer €'];
const random = seededRandom(1);
const ROWS = Array.from({ length: 3000 }, (_, id) => ({
  id: String(id),
  lon: id % 97 === 0 ? '' : String(Number((10 + 0.02 * random() ** 2).toFixed(5))),
  lat: String(Number((50 + 0.02 * random() ** 2).toFixed(5))),
  time: new Date(Date.parse('2024-01-01') + random() * 30 * 86_400_000).toISOString().slice(0, 19),
  note: NOTES[id % NOTES.length],
}));
const NAMES = Object.keys(ROWS[0]);
const CSV = stringify(ROWS, { header: true });

const table = (csv) => parse(csv, { columns: true });
const asText = (row) => ({ ...row, note: /^[=-]/.test(row.note) ? `'${row.note}` : row.note });

/** The result and the rows of a run that has to succeed. */
function run(args, options) {
  const out = folderWith();
  printed([out, ...args, '--rows'], options);
  return { result: text(out, 'part-00000.csv'), rows: text(out, '_rows.csv') };
}

const FORMATS = {
  CSV: () => fileWith(CSV),
  'CSV with CR LF, in gzip': () =>
    fileWith(gzipSync(stringify(ROWS, { header: true, quoted: true, record_delimiter: 'windows' }))),
  Parquet() {
    const columnData = NAMES.map((name) => {
      const data = ROWS.map((row) => row[name] || null);
      return /^l/.test(name)
        ? { name, type: 'DOUBLE', data: data.map((value) => value && Number(value)) }
        : { name, type: 'STRING', data };
    });
    return fileWith(Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 700, pageSize: 1000 })), 'a.parquet');
  },
  'a workbook'() {
    const rows = [NAMES, ...ROWS.map(Object.values)].map((cells, index) => sheetRow(index + 1, ...cells));
    return fileWith(zipOf(workbookParts({ a: rows.join('') })), 'a.xlsx');
  },
  GeoJSON() {
    const geometryOf = ({ lon, lat }) => (lon ? { type: 'Point', coordinates: [Number(lon), Number(lat)] } : null);
    const features = ROWS.map((properties) => ({ type: 'Feature', properties, geometry: geometryOf(properties) }));
    return fileWith(JSON.stringify({ type: 'FeatureCollection', features }), 'a.geojson');
  },
};

function expectRowsOfSites(path, options = [], isKept = () => true) {
  const { result, rows } = run(['hotsiteanalysis', path, '--radius', '100m', ...options]);
  const sites = table(result);
  const siteOf = (row) =>
    sites.find(({ lon, lat }) => row.lon && haversineKm([+lon, +lat], [+row.lon, +row.lat]) <= 0.1);
  const expected = ROWS.filter((row) => isKept(row) && siteOf(row)).map((row) => ({
    site: siteOf(row).site,
    ...asText(row),
  }));
  expect(table(rows)).toMatchObject(expected);
  expect(sites.map(({ site }) => expected.filter((row) => row.site === site).length)).toEqual(
    sites.map(({ value }) => +value),
  );
  expect(sites).toHaveLength(20);
}

describe.each(Object.keys(FORMATS))('from %s', (format) => {
  test("a site has its value's number of rows, as they were read", () => expectRowsOfSites(FORMATS[format]()));

  test('rows that the filters drop are not among them', () => {
    const options = ['--where', 'note!=plain', '--hours', '6-20', '--from', '2024-01-04'];
    const isKept = ({ note, time }) =>
      note !== 'plain' && time >= '2024-01-04' && time.slice(11) >= '06' && time.slice(11) < '20';
    expectRowsOfSites(FORMATS[format](), options, isKept);
  });
});

describeGdal('from a GeoPackage', () => {
  test('they are the same', () => {
    const withPoints = ROWS.map((row) => ({ WKT: row.lon && `POINT (${row.lon} ${row.lat})`, ...row }));
    const input = fileWith(stringify(withPoints, { header: true }));
    ogr2ogr(`${input}.gpkg`, input, '-oo', 'KEEP_GEOM_COLUMNS=NO');
    expectRowsOfSites(`${input}.gpkg`);
  });
});

test('a pipe gives the rows of the file, and - prints them in place of the result', () => {
  const { rows } = run(['hotsiteanalysis', fileWith(CSV)]);
  expect(printed(['-', 'hotsiteanalysis', '-', '--rows'], { input: CSV })).toBe(rows);
});

test.each([
  [['rangequery', '10,50,10.002,50.003'], ({ lon, lat }) => lon <= 10.002 && lat <= 50.003],
  [['rangequery', '10,50,10.002,50.003', '--count'], ({ lon, lat }) => lon <= 10.002 && lat <= 50.003],
  [['distancequery', '10,50', '300m'], ({ lon, lat }) => haversineKm([10, 50], [+lon, +lat]) <= 0.3],
  [['distancequery', '10,50', '0.003'], ({ lon, lat }) => Math.hypot(lon - 10, lat - 50) <= 0.003],
])('%j gives the rows alone, from a pipe too', ([task, ...args], isInside) => {
  const expected = ROWS.filter((row) => row.lon && isInside(row)).map(asText);
  expect(table(printed(['-', task, '-', ...args, '--rows'], { input: CSV }))).toEqual(expected);
});

test.each([ZONES, DISTRICTS])(
  'a zone of %s has as many rows as it counts, and no header if the input has none',
  (zones) => {
    const { result, rows } = run(['hotzoneanalysis', TRIPS, zones]);
    const labels = parse(rows).map(([label]) => label);
    const counts = parse(result);
    expect(counts.map(([zone]) => [zone, String(labels.filter((label) => label === zone).length)])).toEqual(counts);
    expect(labels).toHaveLength(counts.reduce((sum, [, count]) => sum + Number(count), 0));
  },
);

test.each([
  ['hotareaanalysis', 'value', []],
  ['hotareaanalysis', 'value', ['--zones', DISTRICTS, '--no-fdr']],
  ['outbreakanalysis', 'cases', ['--shuffles', '9', '--cell-size', '1km']],
])('%s has as many rows as its %s, with %j', (task, column, options) => {
  const { result, rows } = run([task, TRIPS, ...options]);
  const numbers = parse(rows).map(([number]) => Number(number));
  const findings = table(result);
  expect(findings.map((_, index) => numbers.filter((number) => number === index + 1).length)).toEqual(
    findings.map((each) => +each[column]),
  );
  expect(findings.length).toBeGreaterThan(0);
});

test('files with different columns share one header, whose names stay text too', () => {
  const folder = folderWith({ 'a.csv': 'lon,lat,=a\n1,2,x\n', 'b.csv': 'b,lat,lon\ny,2,1\n' });
  expect(printed(['-', 'rangequery', folder, '0,0,5,5', '--rows'])).toBe("lon,lat,'=a,b\n1,2,x,\n1,2,,y\n");
});

test('a failed run leaves the earlier rows, and a run without --rows removes them', () => {
  const out = folderWith();
  printed([out, 'hotsiteanalysis', fileWith(CSV), '--rows']);
  const before = snapshot(out);
  expect(hotspot([out, 'hotsiteanalysis', fileWith(CSV), '--rows', '--strict']).status).toBe(1);
  expect(hotspot([out, 'hotsiteanalysis', join(out, '_rows.csv'), '--rows']).stderr).toContain('an input of this run');
  expect(snapshot(out)).toEqual(before);
  printed([out, 'hotsiteanalysis', fileWith(CSV)]);
  expect(existsSync(join(out, '_rows.csv'))).toBe(false);
});

test('Spark is refused by name before it starts', () => {
  const { status, stderr } = hotspot(['--master', 'local-cluster[1,1,1024]', '-', 'hotsiteanalysis', TRIPS, '--rows']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--rows does not run on Spark')]);
});
