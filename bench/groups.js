// What is measured. A group's commands run in turn, and its ratios come from that one run.
// A peer's name is that of the hotspot command that it competes with, then a colon.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hotCells, linesOf } from '../test/support/reference.js';
import { duckdbs, hotspot, OUTPUT, polars, readOnly } from './contenders.js';
import { dataFile, dataFiles, smallFiles } from './data.js';
import { awkward } from './groups-awkward.js';
import { comparisons, contiguity, outbreaks, sites, zoneYear } from './groups-places.js';
import { spark } from './groups-spark.js';
import { cellCounts, distanceJoinCount, rangeJoinCount, TRIPS, zoneCounts } from './peers/sql.js';

/** About ten of a million points in a 10° square lie within this of any one. */
const DISTANCE = 0.01784;
const NEW_YORK = '-74.25,40.5,-73.7,40.9';

const sameZones = (ours, theirs) => assert.deepEqual(linesOf(ours.replaceAll('"', '')), linesOf(theirs).sort());
const sameCount = (ours, theirs) => assert.equal(linesOf(ours)[1], theirs.trim());

/** The peer's counts, scored by the brute-force reference, have to give hotspot's every cell and score. */
function sameCells(ours, theirs) {
  const numbers = (text) => linesOf(text).map((line) => line.split(',').map(Number));
  assert.deepEqual(numbers(ours), hotCells(numbers(theirs)));
}

/** For the answer check, which the timed runs leave out as a user would. */
const allCells = (points) => hotspot('-', 'hotcellanalysis', points, '--scores', '--top', 'all');
const printedBy = ([command, ...args]) => execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' });

function cellsGroup(title, name, trips, target, mostMegabytes) {
  return async () => {
    const points = await dataFile(name);
    return {
      title,
      commands: {
        cells: hotspot(OUTPUT, 'hotcellanalysis', points),
        ...duckdbs('cells', cellCounts(trips), { points }),
      },
      answers: { cells: [allCells(points), sameCells] },
      claims: [
        { peersOf: 'cells', least: target },
        { memory: 'cells', most: mostMegabytes },
      ],
    };
  };
}

async function month() {
  const [points, tenth, zones, districts] = await dataFiles('month.csv', 'tenth.csv', 'zones.csv', 'districts.geojson');
  const [zoneTask, cellTask] = [
    ['hotzoneanalysis', points, zones],
    ['hotcellanalysis', points],
  ];
  return {
    title: 'The month: 14 million trips, 2.5 GB',
    commands: {
      'read only': readOnly(points),
      zones: hotspot(OUTPUT, ...zoneTask),
      cells: hotspot(OUTPUT, ...cellTask),
      both: hotspot(OUTPUT, ...zoneTask, ...cellTask),
      'zones, one thread': hotspot('--master', 'local', OUTPUT, ...zoneTask),
      'cells, one thread': hotspot('--master', 'local', OUTPUT, ...cellTask),
      'cells, a tenth': hotspot(OUTPUT, 'hotcellanalysis', tenth),
      polygons: hotspot(OUTPUT, 'hotzoneanalysis', points, districts),
      ...duckdbs('zones', zoneCounts(TRIPS.original), { points, zones }),
      ...duckdbs('cells', cellCounts(TRIPS.original), { points }),
      ...polars('zones', points, zones),
      ...polars('cells', points),
    },
    answers: { zones: [hotspot('-', ...zoneTask), sameZones], cells: [allCells(points), sameCells] },
    claims: [
      ...['zones', 'cells'].flatMap((task) => [
        { peersOf: task, least: 7 },
        { ratio: [task, 'read only'] },
        { ratio: [`${task}, one thread`, task], least: 1.7 },
        { memory: task, most: 150 },
      ]),
      ...Object.keys(polars('zones')).map((peer) => ({ ratio: [peer, 'zones'], least: 4.5 })),
      ...Object.keys(polars('cells')).map((peer) => ({ ratio: [peer, 'cells'], least: 4 })),
      { ratio: ['both', 'zones', 'cells'], most: 1.4 },
      { ratio: ['cells', 'cells, a tenth'], most: 11 },
      { ratio: ['polygons', 'zones'], most: 2 },
    ],
  };
}

async function startUp() {
  const [points, zones] = await dataFiles('small.csv', 'zones.csv');
  return {
    title: 'Start-up: 100,000 trips',
    moreRounds: 5,
    commands: {
      'node -e 0': [process.execPath, '-e', '0'],
      zones: hotspot(OUTPUT, 'hotzoneanalysis', points, zones),
      cells: hotspot(OUTPUT, 'hotcellanalysis', points),
    },
    claims: ['zones', 'cells'].map((task) => ({ ratio: [task, 'node -e 0'], most: 3 })),
  };
}

async function manyFiles() {
  const [folder, zip] = smallFiles();
  const zones = await dataFile('zones.csv');
  return {
    title: '5,000 files of ten rows, with one header',
    commands: {
      'node -e 0': [process.execPath, '-e', '0'],
      folder: hotspot(OUTPUT, 'hotzoneanalysis', folder, zones),
      zip: hotspot(OUTPUT, 'hotzoneanalysis', zip, zones),
    },
    claims: ['folder', 'zip'].map((label) => ({ ratio: [label, 'node -e 0'], most: 20 })),
  };
}

async function rows() {
  const [portal, inParts, inUtc] = await dataFiles('portal.csv', 'portal-parts.csv', 'portal-utc.csv');
  const filters = ['--where', 'Description="loud music, party"', '--where', 'Ward>=10'];
  return {
    title: 'The portal export, with a text and a number filter, with its time in five columns, and in UTC',
    commands: {
      plain: hotspot(OUTPUT, 'hotcellanalysis', portal),
      filtered: hotspot(OUTPUT, 'hotcellanalysis', portal, ...filters),
      'dates in parts': hotspot(OUTPUT, 'hotcellanalysis', inParts),
      'in UTC': hotspot(OUTPUT, 'hotcellanalysis', inUtc),
      'moved to a zone': hotspot(OUTPUT, 'hotcellanalysis', inUtc, '--time-zone', 'America/New_York'),
    },
    check: () => assert.equal(printedBy(allCells(inParts)), printedBy(allCells(portal))),
    claims: [
      ...['filtered', 'dates in parts'].map((label) => ({ ratio: [label, 'plain'], most: 1.3 })),
      { ratio: ['moved to a zone', 'in UTC'], most: 1.15 },
    ],
  };
}

async function joins() {
  const [points, others, boxes] = await dataFiles('points-a-1.csv', 'points-b-1.csv', 'boxes-1.csv');
  const [points10, others10, boxes10] = await dataFiles('points-a-10.csv', 'points-b-10.csv', 'boxes-10.csv');
  const range = hotspot('-', 'rangejoinquery', points, boxes, '--count');
  const distance = hotspot('-', 'distancejoinquery', points, others, `${DISTANCE}`, '--count');
  return {
    title: 'Joins: a million points with 100,000 rectangles, and with a million points',
    commands: {
      range,
      distance,
      'range, ten times': hotspot('-', 'rangejoinquery', points10, boxes10, '--count'),
      'distance, ten times': hotspot('-', 'distancejoinquery', points10, others10, `${DISTANCE}`, '--count'),
      // The bucket sizes are the fastest of those tried.
      ...duckdbs('range', rangeJoinCount(25), { points, others: boxes }),
      ...duckdbs('distance', distanceJoinCount(DISTANCE, 1), { points, others }),
    },
    answers: { range: [range, sameCount], distance: [distance, sameCount] },
    claims: ['range', 'distance'].flatMap((task) => [
      { peersOf: task, least: 2 },
      { ratio: [`${task}, ten times`, task], most: 13 },
    ]),
  };
}

async function pairs() {
  const [points, others] = await dataFiles('points-a-1.csv', 'points-b-1.csv');
  return {
    title: 'Writing 20 million pairs',
    commands: { pairs: hotspot(OUTPUT, 'distancejoinquery', points, others, `${DISTANCE * 1.42}`) },
    check: () => assert.ok(JSON.parse(readFileSync(join(OUTPUT, '_summary.json'), 'utf8')).rows >= 20e6),
    claims: [{ memory: 'pairs', most: 300 }],
  };
}

async function cubes() {
  const [month, year, world] = await dataFiles('month.csv', 'year.csv', 'world.csv');
  const fine = [year, '--cell-size', '0.001', '--bounds', NEW_YORK];
  return {
    title:
      'Cubes: a year of 14 million trips at 0.001° and a day (80 million cells); a million points world-wide at 0.01°',
    commands: {
      'month scan': hotspot(OUTPUT, 'hotcellanalysis', month),
      year: hotspot(OUTPUT, 'hotspotanalysis', ...fine),
      'year, emerging': hotspot(OUTPUT, 'emerginganalysis', ...fine),
      world: hotspot(OUTPUT, 'hotspotanalysis', world),
      'year, classic': hotspot(OUTPUT, 'hotspotanalysis', ...fine, '--classic'),
      'year, emerging, classic': hotspot(OUTPUT, 'emerginganalysis', ...fine, '--classic'),
      'world, classic': hotspot(OUTPUT, 'hotspotanalysis', world, '--classic'),
      'month areas': hotspot(OUTPUT, 'hotareaanalysis', month),
    },
    claims: [
      { ratio: ['year', 'month scan'], most: 5 },
      { memory: 'year', most: 1000 },
      { memory: 'world' },
      ...['year', 'year, emerging', 'world'].map((label) => ({ ratio: [label, `${label}, classic`], most: 1.25 })),
      { ratio: ['month areas', 'month scan'], most: 2.2 },
    ],
  };
}

async function geoJson() {
  const points = await dataFile('points.geojson');
  return {
    title: 'A million GeoJSON points',
    commands: { points: hotspot(OUTPUT, 'hotcellanalysis', points) },
    claims: [{ memory: 'points', most: 200 }],
  };
}

export const GROUPS = {
  month,
  start: startUp,
  files: manyFiles,
  taxi2015: cellsGroup('A 2015 taxi file: 14 million rows, header, commas, CRLF', 'taxi-2015.csv', TRIPS.taxi2015, 3),
  portal: cellsGroup('A city portal export: 7 million rows, quoted text, AM/PM dates', 'portal.csv', TRIPS.portal, 3),
  rows,
  gzip: cellsGroup('gzip: 1.4 million trips in one file', 'tenth.csv.gz', TRIPS.original),
  parquet: cellsGroup('Parquet: the 2015 file, with Snappy', 'taxi-2015.parquet', TRIPS.parquet, 1, 200),
  zoneYear,
  geojson: geoJson,
  joins,
  pairs,
  cubes,
  contiguity,
  outbreaks,
  sites,
  comparisons,
  awkward,
};

export const ON_REQUEST = { spark };
