import { isOnGlobe } from '../analysis/geometry.js';
import { type LabelledZones, outlineOfZone, type Zones } from '../analysis/zones.js';
import type { Context } from '../engine/context.js';
import type { PointSet } from '../engine/engine.js';
import { readZones } from '../input/zones/read.js';
import { type ZoneCount, zoneLayer } from '../map/zone-layer.js';
import { failure } from '../messages/errors.js';
import { counted } from '../messages/phrases.js';
import { inputOptions } from '../options/input.js';
import { anyText, optional, toggle } from '../options/option.js';
import { mapOptions, outputOptions } from '../options/output.js';
import { outlineGeometry } from '../output/geometry.js';
import { rowsOf, type Table } from '../output/table.js';
import { labelZones } from '../study/zones/labels.js';
import { defineTask } from './task.js';

export const hotzone = defineTask({
  name: 'hotzoneanalysis',
  summary: 'count the points in each zone',
  details: `Zones are rectangles, x1,y1,x2,y2 on each line, or GeoJSON polygons. Edges are inside.
Rows: zone,count, ordered by the zone's text.`,
  arguments: ['points', 'zones'],
  options: {
    includeEmpty: toggle('--include-empty', 'also list the zones that hold no point'),
    distinctZones: toggle('--distinct-zones', 'count a repeated rectangle once'),
    zoneName: optional('--zone-name <property>', 'the GeoJSON property that labels a zone', anyText),
    ...outputOptions,
    ...mapOptions,
    ...inputOptions,
  },

  plan: ([pointsPath, zonesPath], options) => ({
    pointPaths: [pointsPath],
    localPaths: [zonesPath],
    async prepare(context) {
      const zones = labelZones(await readZones(context.sources, zonesPath, options), zonesPath, options.zoneName);
      if (zones.kind === 'polygons' && context.engine === 'spark') {
        throw failure(
          `${zonesPath} holds polygon zones, which Spark cannot count exactly`,
          'Run without --master and --remote, or give rectangles.',
        );
      }
      const points = await context.open({ path: pointsPath, options, needs: { time: 'no', position: 'any' } });
      const countInZones = points.countInZones(zones);
      const repeats = zones.labels.length - new Set(zones.labels).size;
      if (zones.labels.length === 0) context.warn(`${zonesPath} has no zones`);
      if (repeats > 0 && !options.distinctZones) {
        context.warn(
          `${zonesPath} has ${counted(repeats, 'repeated rectangle')}: one listed k times gets k times its count\n  Add --distinct-zones to count each once.`,
        );
      }

      return async () => {
        const counts = byLabel(zones, await countInZones(), options.distinctZones);
        const occupied = counts.filter(({ count }) => count > 0);
        if (occupied.length === 0) warnOfNoMatch(context, points, zones);
        return {
          table: zoneTable(zones, options.includeEmpty ? counts : occupied),
          statistics: { zones: counts.length, zonesWithPoints: occupied.length, repeatedRectangles: repeats },
          map: async () => ({ title: 'Points per zone', layer: zoneLayer(zones, counts) }),
        };
      };
    },
  }),
});

/** One entry per label, in the order of the labels' bytes. */
function byLabel({ labels }: LabelledZones, counts: Float64Array, distinct: boolean): ZoneCount[] {
  const entries = new Map<string, ZoneCount & { bytes: Buffer }>();
  for (const [zone, label] of labels.entries()) {
    const entry = entries.get(label);
    if (!entry) entries.set(label, { label, zone, count: counts[zone], bytes: Buffer.from(label) });
    else if (!distinct) entry.count += counts[zone];
  }
  return [...entries.values()].sort((a, b) => a.bytes.compare(b.bytes));
}

function zoneTable(zones: Zones, counts: ZoneCount[]): Table {
  const zoneOf = new Map(counts.map(({ label, zone }) => [label, zone]));
  return {
    columns: ['zone', 'count'],
    header: false,
    rows: rowsOf(counts, ({ label, count }) => [label, count]),
    geometry: ([label]) => outlineGeometry(outlineOfZone(zones, zoneOf.get(String(label)) as number)),
  };
}

function warnOfNoMatch(context: Context, { path, files, tally }: PointSet, zones: LabelledZones): void {
  if (tally.rows === 0 || zones.labels.length === 0) return;
  const projected = files.find((file) => file.projected)?.projected;
  const zonesAreDegrees = zones.kind === 'polygons' || isOnGlobe(zones.corners[0], zones.corners[1]);
  const why =
    projected && zonesAreDegrees
      ? `Its coordinates, such as ${projected}, are projected (metres or feet), and the zones are in degrees.`
      : 'Check with --dry-run that points and zones both have longitude first, and the same units.';
  context.warn(`no point of ${path} lies in a zone\n  ${why}`);
}
