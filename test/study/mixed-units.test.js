import { expect, test } from 'vitest';
import { folderWith, hotspot } from '../support/run.js';

const geoJsonIn = (code, coordinates) =>
  JSON.stringify({
    type: 'FeatureCollection',
    crs: { type: 'name', properties: { name: `EPSG:${code}` } },
    features: [{ type: 'Feature', properties: {}, geometry: { type: 'Point', coordinates } }],
  });

const cwd = folderWith({
  'feet.geojson': geoJsonIn(2263, [988_000, 212_000]),
  'utm.geojson': geoJsonIn(32618, [585_000, 4_511_000]),
  'degrees.csv': 'lon,lat\n-73.98,40.75\n',
  'feet.csv': 'x,y\n988000,212000\n',
  'boxes.csv': '-74,40,-73,41\n',
  'york.csv': 'lon,lat\n0,0\n-73.98,40.75\n-73.9,40.8\n',
  'cairo.csv': 'lon,lat\n31.2,30\n31.4,30.1\n',
  'swapped-boxes.csv': '40.7,-74,40.8,-73.9\n',
});
const warnings = (line) => hotspot(['-q', '-', ...line.split(' '), '--count'], { cwd }).stderr;

test.each([
  'rangequery feet.geojson -74,40,-73,41',
  'rangequery feet.csv 980000,200000,990000,220000 --crs 2263',
  'rangequery *.geojson 0,0,1e7,1e7',
  'rangejoinquery feet.geojson boxes.csv',
  'distancequery feet.geojson -73.98,40.75 0.01',
  'distancejoinquery degrees.csv feet.geojson 1',
  'distancejoinquery feet.geojson utm.geojson 1',
])('%s compares different systems, and says so', (line) => {
  expect(warnings(line)).toContain('so they cannot be compared as they are');
});

test.each([
  'rangequery feet.geojson 980000,200000,990000,220000',
  'rangequery feet.geojson -1e9,-1e9,1e9,1e9',
  'rangequery feet.geojson -74,40,-73,41 --crs 2263',
  'rangequery feet.csv 0,0,1,1',
  'distancejoinquery feet.geojson feet.csv 1',
  'distancejoinquery feet.geojson utm.geojson 1km',
])('%s does not', (line) => {
  expect(warnings(line)).toBe('');
});

test.each([
  ['distancequery york.csv 40.75,-73.98 500m', '-73.98,40.75'],
  ['distancequery cairo.csv 30.04,31.24 0.01', '31.2,30'],
  ['rangequery york.csv 40.7,-74,40.8,-73.9', '-73.98,40.75'],
  ['rangejoinquery york.csv swapped-boxes.csv', '-73.98,40.75'],
])('%s has the latitude first, and is told so', (line, example) => {
  expect(warnings(line)).toContain(`with x and y swapped\n  Write the longitude first, as in ${example}\n`);
});

test.each([
  'distancequery york.csv -73.98,40.75 500m',
  'distancequery york.csv 2.35,48.86 500m',
  'distancequery cairo.csv 31.24,30.04 500m',
  'rangequery york.csv -180,-90,180,90',
])('%s has not', (line) => {
  expect(warnings(line)).not.toContain('swapped');
});
