import { expect, test } from 'vitest';
import { fileWith, folderWith, hotspot, printed, snapshot } from '../../support/run.js';

const ALL = '-180,-90,180,90';
const countAll = (path, ...options) => ['-', 'rangequery', path, ALL, '--count', ...options];

test('--dry-run says why no point can be read', () => {
  expect(hotspot(countAll(fileWith('lat,lon\n40.8?,74.0?\n'), '--dry-run'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"40.8?" in lat is not a number'),
  });
});

test('--dry-run shows what was found and writes nothing', () => {
  const cwd = folderWith({ 'trips.csv': 'Date;Lat;Lon\n25.01.2015 18:30;52,5;13,4\n' });
  expect(
    printed(['out', 'hotspotanalysis', 'trips.csv', '--dry-run'], { cwd }),
  ).toBe(`hotspotanalysis would write to out, and read:
trips.csv
  format:    utf-8 text, delimiter ";", decimal commas
  longitude: Lon (column 3)
  latitude:  Lat (column 2)
  time:      Date (column 1), day first
  first points (lon, lat):
    13.4, 52.5  2015-01-25T18:30:00
`);
  expect(Object.keys(snapshot(cwd))).toEqual(['trips.csv']);
});

test('--dry-run shows where the zones lie', () => {
  const cwd = folderWith({
    'a.csv': '1.5,2.5\n',
    'boxes.csv': '3,4,1,2\n0,3,2,5.123456\n',
    'shapes.csv': 'name,WKT\na,"POLYGON ((1 2,3 2,3 -4,1 2))"\n',
  });
  const shown = (zones) => printed(['-', 'hotzoneanalysis', 'a.csv', zones, '--dry-run'], { cwd });
  expect(shown('boxes.csv')).toContain(
    'boxes.csv\n  zones:     2 rectangles\n  extent:    0, 2 to 3, 5.12346 (lon, lat)\n',
  );
  expect(shown('shapes.csv')).toContain('shapes.csv\n  zones:     1 polygon\n  extent:    1, -4 to 3, 2 (lon, lat)\n');
});
