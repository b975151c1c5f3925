import { isOnGlobe, type Outline, rectangleAt } from '../analysis/geometry/geometry.js';
import { inSlices } from '../base/checkpoint.js';
import { toggle, type ValuesOf } from '../base/options.js';
import { counted, listed, shellWord } from '../base/phrases.js';
import { type FindingGround, NO_FINDING } from '../engine/counters/findings.js';
import type { Deferred, PointSet } from '../engine/engine.js';
import { inputOptions, zoneOptions } from '../input/options.js';
import type { ZoneFile } from '../input/zones/file.js';
import { commonText, nameProperties, readsAsName } from '../input/zones/names.js';
import type { Rectangles } from '../input/zones/rectangles.js';
import { keyOfIds, needsOfZones, sortedByBytes, spaceOf, type Zone, zonesOf } from '../input/zones/zones.js';
import { outlineGeometry } from '../output/geojson.js';
import { DELIVERY_OPTIONS } from '../output/options.js';
import { rowsTable } from '../output/rows.js';
import { rowsOf } from '../output/table.js';
import type { Context } from '../study/context.js';
import { reportUnmatched } from '../study/coverage.js';
import { defineTask, type Result } from './task.js';

const hotzoneOptions = {
  includeEmpty: toggle('--include-empty', 'also list the zones that hold no point'),
  distinctZones: toggle('--distinct-zones', 'count a repeated rectangle once'),
  ...zoneOptions,
  ...DELIVERY_OPTIONS,
  ...inputOptions,
};

type HotzoneOptions = ValuesOf<typeof hotzoneOptions>;

export const hotzone = defineTask({
  name: 'hotzoneanalysis',
  summary: 'count the points in each zone',
  details: `Zones are rectangles, x1,y1,x2,y2 on each line, or polygons: GeoJSON, a shapefile or a GeoPackage.
Edges are inside. The rows may give a zone's id instead of a position, as today's taxi records do.
Rows: zone,count, ordered by the zone's text.`,
  arguments: ['points', 'zones'],
  options: hotzoneOptions,

  plan: ([pointsPath, zonesPath], options) => ({
    pointPaths: [pointsPath],
    localPaths: [zonesPath],
    run: (context) => countZones(context, pointsPath, zonesPath, options),
  }),
});

/** Rectangles or polygons, with the count that has been asked of the engine. */
interface Counting {
  labels: string[];
  outlineOf(zone: number): Outline;
  shapes: FindingGround['shapes'];
  count: Deferred<Float64Array>;
}

async function countZones(context: Context, path: string, zonesPath: string, options: HotzoneOptions): Promise<Result> {
  const file = await context.openZones(zonesPath, options);
  const points = await context.open({
    path,
    options,
    needs: { time: 'no', position: 'any', ...needsOfZones(file, options) },
  });
  const { labels, outlineOf, shapes, count } = file.rectangles
    ? inRectangles(points, file.rectangles)
    : inPolygons(context, points, file, options);

  const { distinct, repeated } = await withoutRepeats(labels);
  if (labels.length === 0) context.warn(`${zonesPath} has no zones`);
  if (repeated.length > 0 && !options.distinctZones) {
    context.warn(
      `${zonesPath} has ${counted(repeated.length, 'repeated rectangle')}: one listed k times gets k times its count\n  Add --distinct-zones to count each once.`,
    );
  }

  const counts = await context.inTurn(count);
  if (!options.distinctZones) for (const { first, again } of repeated) counts[first] += counts[again];
  const occupied = distinct.filter((zone) => counts[zone] > 0);
  if (occupied.length === 0 && labels.length > 0) warnOfNoMatch(context, points, file);

  const rows = await sortedByBytes(options.includeEmpty ? distinct : occupied, labels);
  return {
    table: {
      columns: ['zone', 'count'],
      header: false,
      rows: rowsOf(rows, (zone) => [labels[zone], counts[zone]]),
      geometry: (_, index) => outlineGeometry(outlineOf(rows[index])),
    },
    statistics: { zones: distinct.length, zonesWithPoints: occupied.length, repeatedRectangles: repeated.length },
    rows() {
      const findingOfShape = Int32Array.from(labels.keys());
      if (options.distinctZones) for (const { again } of repeated) findingOfShape[again] = NO_FINDING;
      const ground = { count: labels.length, shapes, findingOfShape };
      return rowsTable(points, ground, { column: 'zone', labelOf: (zone) => labels[zone] });
    },
    async map() {
      const { zoneMap } = await import('../output/map/zone-map.js');
      return zoneMap(await sortedByBytes(distinct, labels), { labels, counts, outlineOf });
    },
  };
}

function inRectangles(points: PointSet, { labels, corners }: Rectangles): Counting {
  return {
    labels,
    outlineOf: (zone) => ({ kind: 'rectangle', corners: rectangleAt(corners, zone) }),
    shapes: { kind: 'rectangles', corners },
    count: points.countInRectangles(corners),
  };
}

function inPolygons(context: Context, points: PointSet, file: ZoneFile, options: HotzoneOptions): Counting {
  const key = keyOfIds(file, options, points.files);
  const zones = zonesOf(file, options, context.warn, key);
  if (options.zoneName === undefined) suggestNames(context, zones, file.properties);
  const space = spaceOf(zones, key);
  const sumCells = points.sumCells({ space, time: 'none' });
  return {
    labels: zones.map(({ label }) => label),
    outlineOf: (zone) => ({ kind: 'polygons', polygons: zones[zone].shape }),
    shapes: space,
    async count() {
      const { sums, ...coverage } = await sumCells();
      if (key !== undefined) reportUnmatched(context, points, { path: file.path, space }, coverage);
      const counts = new Float64Array(zones.length);
      for (const [series, zone] of sums.x.entries()) counts[zone] = sums.values[series];
      return counts;
    },
  };
}

/** The first zone with each label, and the zones that repeat one. */
async function withoutRepeats(labels: string[]) {
  const firstWith = new Map<string, number>();
  const repeated: { first: number; again: number }[] = [];
  await inSlices(labels.length, (from, to) => {
    for (let zone = from; zone < to; zone++) {
      const first = firstWith.get(labels[zone]);
      if (first === undefined) firstWith.set(labels[zone], zone);
      else repeated.push({ first, again: zone });
    }
  });
  return { distinct: [...firstWith.values()], repeated };
}

/** Where the labels are bare ids. */
function suggestNames(context: Context, zones: Zone[], properties: string[]): void {
  if (zones.length === 0 || zones.some(({ label }) => readsAsName(label))) return;
  const names = nameProperties(zones, properties);
  if (names.some((property) => commonText(zones[0], property) === zones[0].label)) return;
  const isText = (property: string) => zones.some((zone) => readsAsName(commonText(zone, property)));
  const choices = new Set([...names, ...properties.filter(isText)]);
  const offered = choices.size > 0 ? [...choices] : properties;
  if (offered.length > 0)
    context.note(`the zones are labelled by id; --zone-name can take ${listed(offered.map(shellWord))}`);
}

function warnOfNoMatch(context: Context, { path, files, tally }: PointSet, { rectangles }: ZoneFile): void {
  if (tally.rows === tally.filtered) return;
  const projected = files.find((file) => file.projected)?.projected;
  const zonesAreDegrees = !rectangles || isOnGlobe(rectangles.corners[0], rectangles.corners[1]);
  const why =
    projected && zonesAreDegrees
      ? `Its coordinates, such as ${projected}, are projected (metres or feet), and the zones are in degrees. Name their system with --crs.`
      : 'Check with --dry-run that points and zones both have longitude first, and the same units.';
  context.warn(`no point of ${path} lies in a zone\n  ${why}`);
}
