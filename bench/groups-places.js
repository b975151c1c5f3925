// Zones as places, the scans, and sites.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf } from '../test/support/reference.js';
import { duckdbs, hotspot, OUTPUT } from './contenders.js';
import { dataFile, dataFiles } from './data.js';
import { oneRowGroup, yellowYear } from './parquet-data.js';
import { ZONE_HOUR_COUNTS, ZONE_ID_COUNTS } from './peers/sql.js';

const ZONE_COUNT = 260;
const YEAR = ['--from', '2024-01-01', '--to', '2025-01-01'];

const JANUARY = ['--from', '2024-01-01', '--to', '2024-02-01'];

/** The peer prints each zone's trips and its busiest hour's. */
function sameZoneHours(ours, theirs) {
  const hoursOf = Array.from({ length: ZONE_COUNT }, () => []);
  for (const line of linesOf(ours).slice(1)) {
    const [zone, , , , , , trips] = line.split(',');
    hoursOf[zone - 1].push(Number(trips));
  }
  const lines = hoursOf.map((hours, index) =>
    [index + 1, hours.reduce((sum, n) => sum + n), Math.max(...hours)].join(),
  );
  assert.deepEqual(lines, linesOf(theirs).slice(0, ZONE_COUNT));
}

function sameZoneCounts(ours, theirs) {
  const countsOf = (lines) => lines.map((line) => Number(line.split(',').at(-1))).sort((a, b) => a - b);
  assert.deepEqual(countsOf(linesOf(ours)), countsOf(linesOf(theirs).slice(0, ZONE_COUNT)));
}

export async function zoneYear() {
  const zones = await dataFile('taxi-zones.geojson');
  const [zstd, gzip] = ['zstd', 'gzip'].map((codec) => join(yellowYear(codec), '*.parquet'));
  const january = gzip.replace('*', 'yellow_tripdata_2024-01');
  const byHour = (output, points, period, ...options) =>
    hotspot(output, 'hotspotanalysis', points, '--zones', zones, '--time-step', '1h', ...period, ...options);
  return {
    title: "Today's taxi records: 41 million trips in 12 files, by zone and hour; 60 million in one row group",
    commands: {
      zstd: byHour(OUTPUT, zstd, YEAR),
      gzip: byHour(OUTPUT, gzip, YEAR),
      'a month': byHour(OUTPUT, january, JANUARY),
      'hot zones': hotspot(OUTPUT, 'hotzoneanalysis', gzip, zones),
      'hot areas': hotspot(OUTPUT, 'hotareaanalysis', gzip, '--zones', zones, ...YEAR),
      'one row group': byHour(OUTPUT, oneRowGroup(), YEAR),
      ...duckdbs('zstd', ZONE_HOUR_COUNTS, { points: zstd }),
      ...duckdbs('gzip', ZONE_HOUR_COUNTS, { points: gzip }),
      ...duckdbs('a month', ZONE_HOUR_COUNTS, { points: january }),
      ...duckdbs('hot zones', ZONE_ID_COUNTS, { points: gzip }),
    },
    answers: {
      zstd: [byHour('-', zstd, YEAR, '--top', 'all'), sameZoneHours],
      gzip: [byHour('-', gzip, YEAR, '--top', 'all'), sameZoneHours],
      'a month': [byHour('-', january, JANUARY, '--top', 'all'), sameZoneHours],
      'hot zones': [hotspot('-', 'hotzoneanalysis', gzip, zones), sameZoneCounts],
    },
    claims: [
      { peersOf: 'zstd', least: 0.83 },
      { peersOf: 'gzip', least: 1 },
      { peersOf: 'a month', least: 0.83 },
      { peersOf: 'hot zones', least: 0.91 },
      { ratio: ['hot areas', 'gzip'], most: 1 },
      { memory: 'zstd', most: 300 },
      { memory: 'one row group', most: 300 },
    ],
  };
}

export async function contiguity() {
  const [month, some, many] = await dataFiles('month.csv', 'polygons-1.geojson', 'polygons-10.geojson');
  return {
    title: 'Neighbours and scores of 10,000 and 100,000 polygons, of 32 vertices each',
    commands: {
      'month scan': hotspot(OUTPUT, 'hotcellanalysis', month),
      '10,000': hotspot(OUTPUT, 'hotspotanalysis', some, '--weight', 'cases'),
      '100,000': hotspot(OUTPUT, 'hotspotanalysis', many, '--weight', 'cases'),
    },
    claims: [
      { ratio: ['100,000', '10,000'], most: 11 },
      { ratio: ['100,000', 'month scan'], most: 15 },
    ],
  };
}

export async function outbreaks() {
  const [month, taxi, hundredfold, daily] = await dataFiles(
    'month.csv',
    'cases-month.csv',
    'cases-month-100.csv',
    'cases-year.csv',
  );
  const scan = (points, ...options) => hotspot(OUTPUT, 'outbreakanalysis', points, '--weight', 'cases', ...options);
  return {
    title:
      'Outbreaks, with 999 shuffles: 260 places by 31 days without a radius limit; 2,000 places by 365 days; 1,500 incidents',
    commands: {
      'month scan': hotspot(OUTPUT, 'hotcellanalysis', month),
      '1,500 incidents': hotspot(OUTPUT, 'outbreakanalysis', await dataFile('incidents.csv')),
      '78,000 cases': scan(taxi, '--max-radius', 'none'),
      '7,800,000 cases': scan(hundredfold, '--max-radius', 'none'),
      'daily alarm': scan(daily, '--recent'),
    },
    check() {
      const { statistics } = JSON.parse(readFileSync(join(OUTPUT, '_summary.json'), 'utf8'));
      assert.deepEqual([statistics.places, statistics.steps], [2000, 365]);
    },
    claims: [
      { ratio: ['78,000 cases', 'month scan'], most: 3 },
      { ratio: ['7,800,000 cases', '78,000 cases'], most: 2 },
      { ratio: ['daily alarm', 'month scan'], most: 10 },
    ],
  };
}

export async function sites() {
  const [month, tenth, portal] = await dataFiles('month.csv', 'tenth.csv', 'portal.csv');
  return {
    title: 'Sites: the month, a tenth of it, and the portal export with its rows',
    commands: {
      'month scan': hotspot(OUTPUT, 'hotcellanalysis', month),
      month: hotspot(OUTPUT, 'hotsiteanalysis', month),
      'a tenth': hotspot(OUTPUT, 'hotsiteanalysis', tenth),
      portal: hotspot(OUTPUT, 'hotsiteanalysis', portal),
      'portal, with rows': hotspot(OUTPUT, 'hotsiteanalysis', portal, '--rows'),
      'every row of the portal': hotspot(OUTPUT, 'rangequery', portal, '-180,-90,180,90', '--count', '--rows'),
    },
    claims: [
      { ratio: ['month', 'month scan'], most: 3 },
      { ratio: ['month', 'a tenth'], most: 12 },
      { memory: 'month', most: 400 },
      { memory: 'portal, with rows', most: 200 },
      { memory: 'every row of the portal', most: 200 },
    ],
  };
}

export async function comparisons() {
  const [month, decade] = await dataFiles('month.csv', 'decade.csv');
  return {
    title: 'Change and risk: 150,000 trips over ten years, with 999 shuffles',
    commands: {
      'month scan': hotspot(OUTPUT, 'hotcellanalysis', month),
      change: hotspot(OUTPUT, 'changeanalysis', decade),
      risk: hotspot(OUTPUT, 'riskanalysis', decade, '--cases', 'trip_distance>3'),
    },
    claims: [
      { ratio: ['change', 'month scan'], most: 3 },
      { ratio: ['risk', 'month scan'], most: 3 },
    ],
  };
}
