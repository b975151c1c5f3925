// DuckDB's queries. Layouts are spelled out, so that it neither sniffs nor converts fields that are not used, and
// joins go through grid buckets: a plain inequality join is ten times slower.

const varchars = (count, typed = {}) =>
  `{${Array.from({ length: count }, (_, i) => `f${i}: '${typed[i] ?? 'VARCHAR'}'`).join(', ')}}`;
const csv = (variable, options) => `read_csv(getvariable('${variable}'), auto_detect = false, ${options})`;

/** Each gives x, y and time. */
export const TRIPS = {
  original: `SELECT substr(f5, 2, gap - 2)::DOUBLE AS x, substr(f5, gap + 1, strlen(f5) - gap - 1)::DOUBLE AS y, f1 AS time
    FROM (SELECT f1, f5, strpos(f5, ',') AS gap
          FROM ${csv('points', `delim = ';', header = false, quote = '', columns = ${varchars(16, { 1: 'TIMESTAMP' })}`)})`,
  taxi2015: `SELECT f5 AS x, f6 AS y, f1 AS time
    FROM ${csv('points', `header = true, quote = '', columns = ${varchars(19, { 1: 'TIMESTAMP', 5: 'DOUBLE', 6: 'DOUBLE' })}`)}`,
  portal: `SELECT f10 AS x, f9 AS y, f2 AS time
    FROM ${csv('points', `header = true, quote = '"', escape = '"', timestampformat = '%m/%d/%Y %I:%M:%S %p', columns = ${varchars(12, { 2: 'TIMESTAMP', 9: 'DOUBLE', 10: 'DOUBLE' })}`)}
    WHERE f10 IS NOT NULL`,
  parquet: `SELECT pickup_longitude AS x, pickup_latitude AS y, tpep_pickup_datetime AS time FROM read_parquet(getvariable('points'))`,
};

/** Counts only. hotspot also scores the cells, which the peers are spared. */
export const cellCounts = (trips) =>
  `SELECT floor(x / 0.01)::INT, floor(y / 0.01)::INT, day(time), count(*) FROM (${trips}) GROUP BY ALL`;

/** Counts by zone and hour. Only two figures of each zone are printed, so that the peer is not timed on writing. */
export const ZONE_HOUR_COUNTS = `SELECT zone, sum(trips)::BIGINT, max(trips) FROM (
    SELECT PULocationID AS zone, epoch_us(tpep_pickup_datetime) // 3600000000 AS hour, count(*) AS trips
    FROM read_parquet(getvariable('points')) GROUP BY ALL)
  WHERE hour >= epoch(DATE '2024-01-01') / 3600 GROUP BY zone ORDER BY zone`;

export const ZONE_ID_COUNTS = `SELECT PULocationID, count(*) FROM read_parquet(getvariable('points')) GROUP BY ALL ORDER BY 1`;

const FIXED_JOIN_ORDER = "SET disabled_optimizers = 'join_order,build_side_probe_side'";
const pointsOf = (variable) => csv(variable, "header = false, quote = '', columns = {x: 'DOUBLE', y: 'DOUBLE'}");
const bucket = (value, scale) => `floor(${value} * ${scale})::BIGINT`;
const span = (from, to, scale) => `unnest(range(${bucket(from, scale)}, ${bucket(to, scale)} + 1))`;

const boxBuckets = (boxes, scale) => `CREATE TABLE buckets AS
  SELECT *, ${span('y1', 'y2', scale)} AS by_y FROM (SELECT *, ${span('x1', 'x2', scale)} AS by_x FROM (${boxes}))`;
const inBuckets = (scale) =>
  `JOIN buckets ON ${bucket('x', scale)} = by_x AND ${bucket('y', scale)} = by_y AND x BETWEEN x1 AND x2 AND y BETWEEN y1 AND y2`;

export function zoneCounts(trips) {
  const lines = csv('zones', "delim = '\t', header = false, columns = {label: 'VARCHAR'}");
  const boxes = `SELECT label, edges[1] AS x1, edges[2] AS y1, edges[3] AS x2, edges[4] AS y2
    FROM (SELECT label, string_split(label, ',')::DOUBLE[] AS edges FROM ${lines})`;
  return `${boxBuckets(boxes, 200)}; ${FIXED_JOIN_ORDER}; SELECT label, count(*) FROM (${trips}) ${inBuckets(200)} GROUP BY label`;
}

export function rangeJoinCount(scale) {
  const boxes = `FROM ${csv('others', "header = false, quote = '', columns = {x1: 'DOUBLE', y1: 'DOUBLE', x2: 'DOUBLE', y2: 'DOUBLE'}")}`;
  return `${boxBuckets(boxes, scale)}; ${FIXED_JOIN_ORDER}; SELECT count(*) FROM ${pointsOf('points')} ${inBuckets(scale)}`;
}

/** Each point of the first file probes the buckets that its circle's box touches; they are `width` distances wide. */
export function distanceJoinCount(distance, width) {
  const [d, scale] = [`${distance}::DOUBLE`, `${1 / (distance * width)}::DOUBLE`];
  const reach = `${distance * 1.000001}::DOUBLE`;
  const probes = `SELECT *, ${span(`(y - ${reach})`, `(y + ${reach})`, scale)} AS by_y
    FROM (SELECT *, ${span(`(x - ${reach})`, `(x + ${reach})`, scale)} AS by_x FROM ${pointsOf('points')})`;
  return `${FIXED_JOIN_ORDER}; SELECT count(*) FROM (${probes}) a JOIN ${pointsOf('others')} b
    ON a.by_x = ${bucket('b.x', scale)} AND a.by_y = ${bucket('b.y', scale)}
    WHERE sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) <= ${d}`;
}
