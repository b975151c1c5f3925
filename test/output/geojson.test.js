import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  DISTRICTS,
  fileWith,
  folderWith,
  hotspot,
  needing,
  printed,
  summaryOf,
  TRIPS,
  text,
  ZONES,
} from '../support/run.js';

const features = (...args) => JSON.parse(printed(['-', ...args, '--format', 'geojson'])).features;
const twiceArea = (ring) => ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] - x) * (ring[i][1] + y), 0);

describe.each([
  [['hotzoneanalysis', TRIPS, ZONES], 'Polygon', 'zone,count'],
  [['hotzoneanalysis', TRIPS, DISTRICTS], 'Polygon', 'zone,count'],
  [['hotcellanalysis', TRIPS, '--scores'], 'Polygon', 'x,y,z,score'],
  [['hotspotanalysis', TRIPS], 'Polygon', 'x,y,t,lon,lat,start,value,z,p,confidence'],
  [['emerginganalysis', TRIPS], 'Polygon', 'x,y,lon,lat,pattern,trend_z,trend_p,hot_steps,cold_steps'],
  [['rangequery', TRIPS, '-74,40.7,-73.99,40.73'], 'Point', 'x,y'],
  [['rangejoinquery', TRIPS, ZONES], 'Point', 'x,y,x1,y1,x2,y2'],
  [['distancequery', TRIPS, '-73.98,40.75', '300m'], 'Point', 'x,y'],
  [['distancejoinquery', TRIPS, fileWith('-73.98,40.75\n'), '300m'], 'LineString', 'x1,y1,x2,y2'],
])('%j', (args, type, columns) => {
  const output = folderWith();
  printed([output, ...args, '--format', 'geojson']);
  const path = join(output, 'part-00000.geojson');

  test("has a feature per row, with the row's columns", () => {
    const all = JSON.parse(text(path)).features;
    const lines = printed(['-', ...args])
      .replaceAll('"', '')
      .trimEnd()
      .split('\n');
    expect(all.map(({ properties }) => Object.values(properties).join())).toEqual(
      lines.filter((line) => line !== columns),
    );
    expect([Object.keys(all[0].properties).join(), all[0].geometry.type]).toEqual([columns, type]);
  });

  test('opens in GDAL (needs ogrinfo)', needing('ogrinfo'), () => {
    const { stdout, stderr } = spawnSync('ogrinfo', ['-ro', '-al', '-so', path], { encoding: 'utf8' });
    expect([stderr, stdout]).toEqual(['', expect.stringContaining(`Feature Count: ${summaryOf(output).rows}\n`)]);
  });
});

test('a cell is its square, without float noise', () => {
  const [{ geometry }] = features('hotcellanalysis', fileWith('x,y,date\n-73.985,40.755,2009-01-01\n'));
  expect(geometry.coordinates).toEqual([
    [
      [-73.99, 40.75],
      [-73.98, 40.75],
      [-73.98, 40.76],
      [-73.99, 40.76],
      [-73.99, 40.75],
    ],
  ]);
});

test('outlines run counter-clockwise, and holes clockwise', () => {
  const coordinates = [
    [
      [0, 0],
      [0, 9],
      [9, 9],
      [9, 0],
      [0, 0],
    ],
    [
      [1, 1],
      [2, 1],
      [2, 2],
      [1, 1],
    ],
  ];
  const [{ geometry }] = features(
    'hotzoneanalysis',
    fileWith('5,5\n'),
    fileWith(JSON.stringify({ type: 'Polygon', coordinates })),
  );
  expect(geometry.coordinates.map(twiceArea)).toEqual([162, -1]);
});

test('a pair is cut at the antimeridian', () => {
  const [{ geometry }] = features('distancejoinquery', fileWith('179,10\n'), fileWith('-177,14\n'), '900km');
  expect(geometry).toEqual({
    type: 'MultiLineString',
    coordinates: [
      [
        [179, 10],
        [180, 11],
      ],
      [
        [-180, 11],
        [-177, 14],
      ],
    ],
  });
});

test('no rows are an empty collection, and metres are refused', () => {
  expect(features('rangequery', TRIPS, '1,1,2,2')).toEqual([]);
  expect(
    hotspot(['-', 'rangequery', fileWith('5000,5000\n'), '0,0,9999,9999', '--format', 'geojson']).stderr,
  ).toContain('are in degrees');
});
