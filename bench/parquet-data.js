// The benchmark's Parquet files with zone ids. DuckDB writes each from a seed on first use.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FOLDER } from './data.js';

const DUCKDB = fileURLToPath(new URL('peers/duckdb.js', import.meta.url));
const YEAR_TRIPS = 41_000_000;
const ROW_GROUP_ROWS = 1 << 20;
const LARGE_GROUP_ROWS = 60_000_000;

/** Between 0 and 1, for row `i`. Unlike `random()`, it does not depend on which thread makes the row. */
const uniform = (seed) => `(hash(i * 4096 + ${seed}) % 1000003 / 1000003)`;

/** From 1 to 265. The busiest ten have a third of the trips, and are scattered among the ids. */
const zone = (seed) => `(floor(265 * pow(${uniform(seed)}, 3))::INT * 97 % 265 + 1)`;

/** Trips are listed by the hour in which they began, in no order within it. One in 100,000 has a date years off. */
function pickupTime(seed, start, days, count) {
  const hour = `floor(i / ${count} * ${days * 24})`;
  const stray = `CASE WHEN ${uniform(seed + 1)} < 1e-5 THEN 15 * 365 * 86400 ELSE 0 END`;
  return `TIMESTAMP '${start}' + to_seconds(floor((${hour} + ${uniform(seed)}) * 3600) - ${stray})`;
}

/** The columns of the yellow taxi files of 2024. As there, a tenth of the trips lack five of them. */
function monthOfTrips(month) {
  const seed = month * 100;
  const count = Math.round(YEAR_TRIPS / 12);
  const days = new Date(Date.UTC(2024, month, 0)).getUTCDate();
  const mostly = (value) => `CASE WHEN isComplete THEN ${value} END`;
  const trips = `SELECT i, ${pickupTime(seed, `2024-${month}-01`, days, count)} AS pickup,
      round(0.3 + 20 * pow(${uniform(seed + 2)}, 4), 2) AS miles, round(3 + miles * 3.5, 1) AS fare,
      round(fare * 0.25 * ${uniform(seed + 3)}, 2) AS tip, ${uniform(seed + 4)} >= 0.1 AS isComplete
    FROM range(${count}) AS rows(i)`;
  return `SELECT (1 + (${uniform(seed + 5)} < 0.75)::INT) AS VendorID,
      pickup AS tpep_pickup_datetime,
      pickup + to_seconds(floor(120 + miles * 200)) AS tpep_dropoff_datetime,
      ${mostly(`1 + floor(5 * pow(${uniform(seed + 6)}, 5))::BIGINT`)} AS passenger_count,
      miles AS trip_distance,
      ${mostly('1 + (miles > 17)::BIGINT')} AS RatecodeID,
      ${mostly(`if(${uniform(seed + 7)} < 0.005, 'Y', 'N')`)} AS store_and_fwd_flag,
      ${zone(seed + 8)} AS PULocationID,
      ${zone(seed + 9)} AS DOLocationID,
      if(isComplete, 1 + (tip < 0.3)::INT, 0)::BIGINT AS payment_type,
      fare AS fare_amount,
      floor(3 * ${uniform(seed + 10)}) AS extra,
      0.5::DOUBLE AS mta_tax,
      tip AS tip_amount,
      if(miles > 12, 6.94, 0)::DOUBLE AS tolls_amount,
      1::DOUBLE AS improvement_surcharge,
      round(fare + tip + extra + tolls_amount + 1.5, 2) AS total_amount,
      ${mostly('2.5::DOUBLE')} AS congestion_surcharge,
      ${mostly('if(miles > 15, 1.75, 0)::DOUBLE')} AS Airport_fee
    FROM (${trips})`;
}

function write(query, path, rowGroupRows, codec = 'zstd') {
  const options = `FORMAT parquet, COMPRESSION ${codec}, ROW_GROUP_SIZE ${rowGroupRows}`;
  // One thread fills each row group before it starts the next.
  const sql = `SET threads = 1; COPY (${query}) TO (getvariable('target')) (${options}); SELECT 1`;
  execFileSync(process.execPath, [DUCKDB, sql, `target=${path}`]);
}

function made(name, make) {
  const path = join(FOLDER, name);
  if (existsSync(path)) return path;
  mkdirSync(FOLDER, { recursive: true });
  console.error(`making ${path}`);
  const unfinished = `${path}.unfinished`;
  rmSync(unfinished, { recursive: true, force: true });
  make(unfinished);
  renameSync(unfinished, path);
  return path;
}

/** A folder of 12 files, with the 41 million trips of a year. In gzip, a file is one row group, as the commission's are. */
export function yellowYear(codec) {
  return made(`yellow-2024-${codec}`, (folder) => {
    mkdirSync(folder);
    for (let month = 1; month <= 12; month++) {
      const name = `yellow_tripdata_2024-${String(month).padStart(2, '0')}.parquet`;
      write(monthOfTrips(month), join(folder, name), codec === 'gzip' ? YEAR_TRIPS : ROW_GROUP_ROWS, codec);
    }
  });
}

/** A zstd file with the times and zones of 60 million trips, all in one row group. */
export function oneRowGroup() {
  const query = `SELECT ${pickupTime(1, '2024-01-01', 366, LARGE_GROUP_ROWS)} AS tpep_pickup_datetime,
      ${zone(3)} AS PULocationID
    FROM range(${LARGE_GROUP_ROWS}) AS rows(i)`;
  return made('one-row-group.parquet', (path) => write(query, path, LARGE_GROUP_ROWS));
}
