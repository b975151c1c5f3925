// Zones and options that give a right number which misleads.

import { expect, test } from 'vitest';
import { library, runWithFlags } from '../support/built-library.js';
import { fileWith, hotspot, printed, TRIPS, ZONES } from '../support/run.js';
import { latticeZones } from '../support/simulations.js';

const fileOf = (features) => fileWith(JSON.stringify({ type: 'FeatureCollection', features }));
const lattice = (propertiesOf) =>
  latticeZones(10, 1, propertiesOf).features.map(({ geometry }, zone) => ({
    type: 'Feature',
    geometry,
    properties: propertiesOf(zone % 10, Math.floor(zone / 10)),
  }));
const usual = (column, row) => ({ name: `z${column}${row}`, v: 10 + ((column * 7 + row * 3) % 5) });
const warningsOf = async (path, ...flags) => (await runWithFlags(library.hotSpotAnalysis, path, flags)).warnings;
const ofLayer = (features, ...flags) => warningsOf(fileOf(features), '--weight', 'v', ...flags);
const pointsIn = (zones) =>
  fileWith(
    Array.from(
      { length: 900 },
      (_, i) => `${10.005 + ((i % zones) % 10) / 100},${50.005 + Math.floor((i % zones) / 10) / 100}\n`,
    ).join('') + '10.005,50.005\n'.repeat(90),
  );

test('a sound layer draws no warning', async () => {
  expect(await ofLayer(lattice(usual), '--per', 'area')).toBe('');
  expect(await warningsOf(pointsIn(100), '--zones', fileOf(lattice(usual)), '--time-step', 'none')).toBe('');
});

test('parts that repeat one figure', async () => {
  const features = lattice((column, row) => (row === 0 && column < 4 ? { name: 'isles', v: 16 } : usual(column, row)));
  expect(await ofLayer(features)).toContain('every part of isles has the same "v"');
});

test('outlines that cross themselves or each other', async () => {
  const features = lattice(usual);
  const [ring] = features[0].geometry.coordinates;
  features[0].geometry = { type: 'Polygon', coordinates: [[ring[0], ring[2], [10.01, 50.003], ring[3], ring[0]]] };
  features[1].geometry = {
    type: 'MultiPolygon',
    coordinates: [features[1].geometry.coordinates, features[1].geometry.coordinates],
  };
  expect(await ofLayer(features, '--per', 'area')).toContain('the outlines of z00, z10 cross');
});

test.each([
  [3e-6, true],
  [3e-3, false],
])('a gap of %f degrees through the layer', async (gap, isWarned) => {
  const features = lattice(usual);
  for (const { geometry } of features.slice(50))
    geometry.coordinates = [geometry.coordinates[0].map(([x, y]) => [x, y + gap])];
  expect(/2 groups that do not touch.*\n.*--block/.test(await ofLayer(features))).toBe(isWarned);
});

test('zones that the data does not cover', async () => {
  expect(await warningsOf(pointsIn(9), '--zones', fileOf(lattice(usual)))).toContain('91 of 100 zones are empty');
});

test('--zone-name warns of namesakes far apart, but not of zones that it is meant to join', async () => {
  const features = lattice((column, row) => ({
    v: column + row,
    ward: column === row && row % 9 === 0 ? 'Castle' : `${column}-${row}`,
    half: column % 2,
  }));
  expect(await ofLayer(features, '--zone-name', 'ward')).toContain('as "Castle" now is');
  expect(await ofLayer(features, '--zone-name', 'half')).not.toContain('share a name');
});

test('--zone-id without zones', async () => {
  expect(await warningsOf(TRIPS, '--zone-id', '4')).toContain('--zone-id has no effect without --zones');
});

test('a name in words comes before a code, and Name labels zones that have no id', async () => {
  const features = lattice((column, row) => ({
    label: `X0100${column}X0200${row}`,
    Name: `Ward ${'ABCDEFGHIJ'[column]}${row}`,
  }));
  expect((await library.hotAreaAnalysis(pointsIn(9), { zones: fileOf(features) }))[0].near).toBe('Ward A0');
  expect(await library.hotZoneAnalysis(pointsIn(1), fileOf(features))).toEqual([{ zone: 'Ward A0', count: 990 }]);
});

test('cells of a length do not depend on the order of the rows', async () => {
  const rows = Array.from({ length: 3000 }, (_, i) => ({ lon: 10 + (i % 37) / 10, lat: 30 + i / 100 }));
  for (const cellSize of ['50km', 'auto']) {
    expect(await library.hotSpotAnalysis(rows.toReversed(), { cellSize })).toEqual(
      await library.hotSpotAnalysis(rows, { cellSize }),
    );
  }
});

test('a system for the whole world that puts the points at sea', async () => {
  const warningsAt = (x) =>
    warningsOf(fileWith(`x,y\n${x},6673000\n${x + 9000},6673000\n${x},6673000\n`), '--crs', 'EPSG:3857');
  expect(await warningsAt(25_496_500)).toContain('in the open sea');
  expect(await warningsAt(1_200_000)).not.toContain('in the open sea');
});

test('the answer of another task is not taken for one without scores', () => {
  const answer = fileWith(
    printed([
      '-',
      'hotzoneanalysis',
      TRIPS,
      fileWith(
        JSON.stringify({
          type: 'Polygon',
          coordinates: [
            [
              [-75, 40],
              [-73, 40],
              [-73, 42],
              [-75, 40],
            ],
          ],
        }),
      ),
    ]),
  );
  expect(hotspot(['-', 'hotcellanalysis', TRIPS, '--expect', answer]).stderr).toMatch(
    /has 2 columns, and the result 3\. Is it that of another task\?\n$/,
  );
});

test('--header names the columns of the tasks that write none, and adds nothing to the others', () => {
  const withHeader = (...args) => printed(['-', ...args, '--header']);
  expect(withHeader('hotzoneanalysis', TRIPS, ZONES)).toBe(
    `zone,count\n${printed(['-', 'hotzoneanalysis', TRIPS, ZONES])}`,
  );
  expect(withHeader('hotcellanalysis', TRIPS, '--scores')).toMatch(/^x,y,z,score\n-/);
  expect(withHeader('distancequery', TRIPS, '-73.98,40.75', '30m')).toBe('x,y\n-73.980021,40.749862\n');
  expect(withHeader('hotspotanalysis', TRIPS)).toBe(printed(['-', 'hotspotanalysis', TRIPS]));
});
