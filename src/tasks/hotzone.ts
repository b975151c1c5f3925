import type { ZoneSpace } from '../analysis/cube/zone-places.js';
import { isOnGlobe } from '../analysis/geometry/geometry.js';
import { type LabelledZones, outlineOfZone, type Zones } from '../analysis/zones.js';
import { complete } from '../base/checkpoint.js';
import { toggle, type ValuesOf } from '../base/options.js';
import { counted, listed, shellWord } from '../base/phrases.js';
import type { PointSet } from '../engine/engine.js';
import { inputOptions, zoneOptions } from '../input/options.js';
import { outlineGeometry } from '../output/geojson.js';
import type { ZoneCount } from '../output/map/zone-map.js';
import { mapOptions, outputOptions } from '../output/options.js';
import { rowsOf, type Table } from '../output/table.js';
import type { Context } from '../study/context.js';
import { zonesByLabel } from '../study/zones/label-groups.js';
import { type FeatureZone, shapeOf } from '../study/zones/labels.js';
import { commonText, nameProperties, readsAsName } from '../study/zones/names.js';
import { reportUnmatched } from '../study/zones/unmatched.js';
import { ZoneFile, zoneNumbersById } from '../study/zones/zone-file.js';
import { defineTask } from './task.js';

const ZONES_PER_YIELD = 1 << 15;

const hotzoneOptions = {
  includeEmpty: toggle('--include-empty', 'also list the zones that hold no point'),
  distinctZones: toggle('--distinct-zones', 'count a repeated rectangle once'),
  ...zoneOptions,
  ...outputOptions,
  ...mapOptions,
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
    async prepare(context) {
      const file = await ZoneFile.read(context, zonesPath, options);
      const points = await context.open({
        path: pointsPath,
        options,
        needs: { time: 'no', position: 'any', ...file.needs },
      });
      const { zones, count } =
        file.source.kind === 'rectangles'
          ? { zones: file.source, count: points.countInZones(file.source) }
          : preparePolygons(context, points, file, options);
      const groups = await complete(zonesByLabel(zones.labels));
      const repeats = zones.labels.length - groups.length;
      if (zones.labels.length === 0) context.warn(`${zonesPath} has no zones`);
      if (repeats > 0 && !options.distinctZones) {
        context.warn(
          `${zonesPath} has ${counted(repeats, 'repeated rectangle')}: one listed k times gets k times its count\n  Add --distinct-zones to count each once.`,
        );
      }

      return async () => {
        const counts = await complete(byLabel(zones, groups, await count(), options.distinctZones));
        const occupied = counts.filter(({ count }) => count > 0);
        if (occupied.length === 0) warnOfNoMatch(context, points, zones);
        return {
          table: zoneTable(zones, options.includeEmpty ? counts : occupied),
          statistics: { zones: counts.length, zonesWithPoints: occupied.length, repeatedRectangles: repeats },
          map: async () => (await import('../output/map/zone-map.js')).zoneMap(zones, counts),
        };
      };
    },
  }),
});

function preparePolygons(context: Context, points: PointSet, file: ZoneFile, options: HotzoneOptions) {
  const { zones: found, key } = file.zonesFor(context, points);
  const shapes = found.map(shapeOf);
  const zones: LabelledZones = { kind: 'polygons', labels: found.map(({ label }) => label), shapes };
  if (options.zoneName === undefined) suggestNames(context, found, file.properties);
  if (key === undefined) return { zones, count: points.countInZones(zones) };

  const space: ZoneSpace = { kind: 'zones', shapes, zoneOfId: zoneNumbersById(found, key) };
  const sumCells = points.sumCells({ space, time: 'none' });
  const count = async () => {
    const { sums, ...coverage } = await sumCells();
    reportUnmatched(context, points, file.path, space, coverage);
    const counts = new Float64Array(shapes.length);
    for (const [series, zone] of sums.x.entries()) counts[zone] = sums.values[series];
    return counts;
  };
  return { zones, count };
}

/** Where the labels are bare ids. */
function suggestNames(context: Context, zones: FeatureZone[], properties: string[]): void {
  if (zones.length === 0 || zones.some(({ label }) => readsAsName(label))) return;
  const names = nameProperties(zones, properties);
  if (names.some((property) => commonText(zones[0], property) === zones[0].label)) return;
  const isText = (property: string) => zones.some((zone) => readsAsName(commonText(zone, property)));
  const choices = new Set([...names, ...properties.filter(isText)]);
  const offered = choices.size > 0 ? [...choices] : properties;
  if (offered.length > 0)
    context.note(`the zones are labelled by id; --zone-name can take ${listed(offered.map(shellWord))}`);
}

/** One entry for each group of zones that share a label. */
function* byLabel(
  { labels }: LabelledZones,
  groups: number[][],
  counts: Float64Array,
  distinct: boolean,
): Generator<void, ZoneCount[]> {
  const entries: ZoneCount[] = [];
  for (const group of groups) {
    const [zone] = group;
    const count = distinct ? counts[zone] : group.reduce((sum, each) => sum + counts[each], 0);
    if (entries.push({ label: labels[zone], zone, count }) % ZONES_PER_YIELD === 0) yield;
  }
  return entries;
}

function zoneTable(zones: Zones, counts: ZoneCount[]): Table {
  return {
    columns: ['zone', 'count'],
    header: false,
    rows: rowsOf(counts, ({ label, count }) => [label, count]),
    geometry: (_, index) => outlineGeometry(outlineOfZone(zones, counts[index].zone)),
  };
}

function warnOfNoMatch(context: Context, { path, files, tally }: PointSet, zones: LabelledZones): void {
  if (tally.rows === tally.filtered || zones.labels.length === 0) return;
  const projected = files.find((file) => file.projected)?.projected;
  const zonesAreDegrees = zones.kind === 'polygons' || isOnGlobe(zones.corners[0], zones.corners[1]);
  const why =
    projected && zonesAreDegrees
      ? `Its coordinates, such as ${projected}, are projected (metres or feet), and the zones are in degrees. Name their system with --crs.`
      : 'Check with --dry-run that points and zones both have longitude first, and the same units.';
  context.warn(`no point of ${path} lies in a zone\n  ${why}`);
}
