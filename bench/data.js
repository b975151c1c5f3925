// The benchmark's input files. Each is made from a seed on first use, and kept outside the repository.

import { execFileSync } from 'node:child_process';
import { createReadStream, createWriteStream, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createGzip } from 'node:zlib';
import { zipSync } from 'fflate';
import {
  districts,
  originalLine,
  rectangles,
  seededRandom,
  seventeenDigits,
  timeText,
  trips,
} from '../resources/synthetic.js';

export const FOLDER = process.env.HOTSPOT_BENCH_DIR ?? join(tmpdir(), 'hotspot-bench');
const MONTH = 14_000_000;

const HEADER_2015 =
  'VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,trip_distance,pickup_longitude,pickup_latitude,RateCodeID,store_and_fwd_flag,dropoff_longitude,dropoff_latitude,payment_type,fare_amount,extra,mta_tax,tip_amount,tolls_amount,improvement_surcharge,total_amount\r\n';
const HEADER_PORTAL =
  'ID,Case Number,Date,Block,Primary Type,Description,Arrest,Ward,Updated On,Latitude,Longitude,Location\n';

/** That year's files hold single-precision coordinates, printed in full. */
function line2015({ time, endTime, passengers, miles, from, to, fare }) {
  const place = (point) => point.map((degrees) => seventeenDigits(Math.fround(degrees))).join(',');
  const charges = `${fare},0.5,0.5,0,0,0.3,${(fare + 1.3).toFixed(1)}`;
  return `2,${timeText(time)},${timeText(endTime)},${passengers},${miles.toFixed(2)},${place(from)},1,N,${place(to)},1,${charges}\r\n`;
}

function portalLine({ time, endTime, passengers, miles, from: [lon, lat], vendor }, id) {
  const american = (seconds) => {
    const [, year, month, day, hour, rest] = /(\d+)-(\d+)-(\d+) (\d+)(.*)/.exec(timeText(seconds));
    return `${month}/${day}/${year} ${String(hour % 12 || 12).padStart(2, '0')}${rest} ${hour < 12 ? 'AM' : 'PM'}`;
  };
  const what = passengers > 1 ? '"BLOCKED DRIVEWAY, ""NO ACCESS"""' : '"LOUD MUSIC, PARTY"';
  const where = lon === 0 ? ',,' : `${lat},${lon},"(${lat}, ${lon})"`;
  return `${9e6 + id},${vendor}${id},${american(time)},"0${Math.round(miles * 9)}XX W MAIN ST","NUISANCE",${what},false,${id % 50},${american(endTime)},${where}\n`;
}

/** The same rows, with the time in UTC. */
function portalLineInUtc(trip, id) {
  return portalLine(trip, id).replace(/\d+\/\d+\/[^,]+/, `${timeText(trip.time).replaceAll('-', '/')}+00`);
}

/** The same rows, with the time in five columns. */
function portalLineInParts(trip, id) {
  const parts = timeText(trip.time).split(/\D/).slice(0, 5).map(Number);
  return portalLine(trip, id).replace(/\d+\/\d+\/[^,]+/, parts.join());
}

function* text(items, format, header = '') {
  let [piece, index] = [header, 0];
  for (const item of items) {
    piece += format(item, index++);
    if (index % 2000 > 0) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

function* uniform(seed, count, [west, south, east, north]) {
  const random = seededRandom(seed);
  for (let made = 0; made < count; made++)
    yield [west + random() * (east - west), south + random() * (north - south), random(), random()];
}

const pointLine = ([x, y]) => `${x.toFixed(6)},${y.toFixed(6)}\n`;
/** About one of 100,000 holds any point of the square. */
const boxLine = ([x, y, u, v]) =>
  `${[x, y, x + 0.013 + u * 0.037, y + 0.013 + v * 0.037].map((edge) => edge.toFixed(6)).join(',')}\n`;
/** Ten times the input covers ten times the area, which keeps the match rate. */
const square = (scale) => [-100, 20, -100 + 10 * Math.sqrt(scale), 20 + 10 * Math.sqrt(scale)];

function numberedDistricts(layout) {
  const random = seededRandom(24);
  const layer = JSON.parse(districts(layout));
  for (const [index, feature] of layer.features.entries()) {
    feature.properties = { LocationID: index + 1, cases: Math.floor(100 * random()) };
  }
  return JSON.stringify(layer);
}

/**
 * Cases by place and day. As with taxi zones, a tenth of the places have most of them. Nothing stands out, which is the
 * slow case: a shuffle has to be searched in full, for scores that it may well reach.
 */
function* cases({ places, days, count }) {
  const random = seededRandom(25);
  const positions = [...uniform(26, places, [-74.05, 40.6, -73.75, 40.88])];
  const counts = new Uint32Array(places * days);
  for (let made = 0; made < count; made++)
    counts[Math.floor(places * random() ** 4) * days + Math.floor(days * random())]++;
  for (const [cell, n] of counts.entries()) yield [positions[Math.floor(cell / days)], cell % days, n];
}

const HEADER_CASES = 'lon,lat,date,cases\n';
const caseLine = ([[x, y], day, n]) =>
  `${x.toFixed(5)},${y.toFixed(5)},${timeText(1_672_531_200 + day * 86_400).slice(0, 10)},${n}\n`;

function* featureCollection(someTrips) {
  const feature = ({ from, time, passengers, fare }, index) => {
    const properties = { time: timeText(time), passengers, fare };
    const json = JSON.stringify({ type: 'Feature', properties, geometry: { type: 'Point', coordinates: from } });
    return `${index > 0 ? ',' : ''}\n${json}`;
  };
  yield* text(someTrips, feature, '{"type":"FeatureCollection","features":[');
  yield ']}\n';
}

/** A geocoder gives every row of an address the same position. A tenth of the addresses have half of the rows. */
function* onAddresses({ addresses, count }) {
  const random = seededRandom(27);
  const located = [...trips({ seed: 28, count: addresses })].filter(({ from }) => from[0] !== 0);
  for (let made = 0; made < count; made++) yield located[Math.floor(located.length * random() ** 3.3)].from;
}

/** A taxi meter's clock was wrong for one trip. */
function* withStrayDate(someTrips) {
  yield* someTrips;
  yield* trips({ seed: 29, count: 1, start: '2088-01-01' });
}

/** An island across the busiest part of the city, whose shore is rough at every scale. */
function coastline(vertices) {
  const ring = Array.from({ length: vertices + 1 }, (_, vertex) => {
    const angle = (2 * Math.PI * (vertex % vertices)) / vertices;
    let radius = 0.06;
    for (let waves = 3; waves < vertices / 2; waves *= 2)
      radius += 0.03 * waves ** -0.8 * Math.sin(waves * (angle + 1));
    return [-73.93 + radius * Math.cos(angle), 40.74 + radius * Math.sin(angle)].map((each) => Number(each.toFixed(8)));
  });
  return JSON.stringify({ type: 'Polygon', coordinates: [ring] });
}

const RECIPES = {
  'addresses.csv': () => [text(onAddresses({ addresses: 3000, count: 1e6 }), pointLine, 'lon,lat\n')],
  'stray-date.csv': () => [text(withStrayDate(trips({ seed: 11, count: MONTH / 10 })), originalLine)],
  'coastline.geojson': () => [[coastline(1e6)]],
  'month.csv': () => [text(trips({ seed: 11, count: MONTH }), originalLine)],
  'tenth.csv': () => [text(trips({ seed: 11, count: MONTH / 10 }), originalLine)],
  'small.csv': () => [text(trips({ seed: 11, count: 100_000 }), originalLine)],
  'year.csv': () => [text(trips({ seed: 12, count: MONTH, days: 365 }), originalLine)],
  'taxi-2015.csv': () => [text(trips({ seed: 13, count: MONTH, start: '2015-01-01' }), line2015, HEADER_2015)],
  'portal.csv': () => [text(trips({ seed: 14, count: MONTH / 2, start: '2015-01-01' }), portalLine, HEADER_PORTAL)],
  'decade.csv': () => [
    text(trips({ seed: 15, count: 150_000, start: '2010-01-01', days: 3652 }), line2015, HEADER_2015),
  ],
  'portal-utc.csv': () => [
    text(trips({ seed: 14, count: MONTH / 2, start: '2015-01-01' }), portalLineInUtc, HEADER_PORTAL),
  ],
  'portal-parts.csv': () => [
    text(
      trips({ seed: 14, count: MONTH / 2, start: '2015-01-01' }),
      portalLineInParts,
      HEADER_PORTAL.replace('Date', 'Year,Month,Day,Hour,Minute'),
    ),
  ],
  'tenth.csv.gz': async () => [createReadStream(await dataFile('tenth.csv')), createGzip()],
  'zones.csv': () => [text(rectangles({ seed: 15, count: 286 }), (line) => `${line}\n`)],
  'districts.geojson': () => [[districts({ columns: 18, rows: 18, detail: 78 })]],
  'taxi-zones.geojson': () => [[numberedDistricts({ columns: 20, rows: 13, detail: 95 })]],
  'polygons-1.geojson': () => [[numberedDistricts({ columns: 100, rows: 100, detail: 8 })]],
  'polygons-10.geojson': () => [[numberedDistricts({ columns: 400, rows: 250, detail: 8 })]],
  'cases-month.csv': () => [text(cases({ places: 260, days: 31, count: 78_000 }), caseLine, HEADER_CASES)],
  'cases-month-100.csv': () => [text(cases({ places: 260, days: 31, count: 7_800_000 }), caseLine, HEADER_CASES)],
  'cases-year.csv': () => [text(cases({ places: 2000, days: 365, count: 1e6 }), caseLine, HEADER_CASES)],
  'incidents.csv': () => [
    text(
      uniform(31, 1500, [-118.4, 33.95, -118.2, 34.15]),
      ([x, y, t]) => `${timeText(Math.floor(1_704_067_200 + t * 60 * 86_400))},${pointLine([x, y])}`,
      'time,lon,lat\n',
    ),
  ],
  'points.geojson': () => [featureCollection(trips({ seed: 23, count: 1e6 }))],
  'world.csv': () => [
    text(
      uniform(16, 1e6, [-180, -60, 180, 75]),
      ([x, y, t]) => `${x.toFixed(4)},${y.toFixed(4)},${Math.floor(1.42e9 + t * 2.6e6)}\n`,
      'lon,lat,time\n',
    ),
  ],
  'points-a-1.csv': () => [text(uniform(17, 1e6, square(1)), pointLine)],
  'points-b-1.csv': () => [text(uniform(18, 1e6, square(1)), pointLine)],
  'boxes-1.csv': () => [text(uniform(19, 1e5, square(1)), boxLine)],
  'points-a-10.csv': () => [text(uniform(20, 1e7, square(10)), pointLine)],
  'points-b-10.csv': () => [text(uniform(21, 1e7, square(10)), pointLine)],
  'boxes-10.csv': () => [text(uniform(22, 1e6, square(10)), boxLine)],
};

export async function dataFile(name) {
  const path = join(FOLDER, name);
  if (existsSync(path)) return path;
  mkdirSync(FOLDER, { recursive: true });
  console.error(`making ${path}`);
  const unfinished = `${path}.unfinished`;
  if (name === 'taxi-2015.parquet') await writeParquet(await dataFile('taxi-2015.csv'), unfinished);
  else await pipeline(...(await RECIPES[name]()), createWriteStream(unfinished));
  renameSync(unfinished, path);
  return path;
}

export async function dataFiles(...names) {
  const paths = [];
  for (const name of names) paths.push(await dataFile(name));
  return paths;
}

/** A folder of 5,000 files of ten rows with one header, and the same as a zip. */
export function smallFiles() {
  const folder = join(FOLDER, 'small-files');
  const zip = `${folder}.zip`;
  if (existsSync(zip)) return [folder, zip];
  const lines = [...trips({ seed: 30, count: 50_000 })].map(({ time, from }) => `${timeText(time)},${pointLine(from)}`);
  const files = {};
  mkdirSync(folder, { recursive: true });
  for (let first = 0; first < lines.length; first += 10) {
    const name = `${first}.csv`;
    files[name] = Buffer.from(`time,lon,lat\n${lines.slice(first, first + 10).join('')}`);
    writeFileSync(join(folder, name), files[name]);
  }
  writeFileSync(zip, zipSync(files));
  return [folder, zip];
}

function writeParquet(from, to) {
  const sql = "COPY (FROM read_csv(getvariable('points'))) TO (getvariable('target')) (FORMAT parquet); SELECT 1";
  execFileSync(process.execPath, [
    fileURLToPath(new URL('peers/duckdb.js', import.meta.url)),
    sql,
    `points=${from}`,
    `target=${to}`,
  ]);
}
