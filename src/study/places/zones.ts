// Zones as a study's places.

import type { Coverage } from '../../analysis/cube/binning.js';
import { blockSizesOf } from '../../analysis/cube/blocks.js';
import type { CellSums } from '../../analysis/cube/cell-sums.js';
import type { Places } from '../../analysis/cube/places.js';
import { ZonePlaces, type ZoneSpace } from '../../analysis/cube/zone-places.js';
import { centroidOf } from '../../analysis/geometry/measures.js';
import { type Buckets, packBuckets } from '../../base/arrays.js';
import type { PointSet } from '../../engine/engine.js';
import type { StudyBrief } from '../study.js';
import type { FeatureZone } from '../zones/labels.js';
import { rectangleZones, type StudyZone, studyZones } from '../zones/study-zones.js';
import { reportUnmatched } from '../zones/unmatched.js';
import { ZoneFile, zoneNumbersById } from '../zones/zone-file.js';
import type { PlaceKind, StudyArea } from './kind.js';
import { neighboursByCentre, neighboursByOutline } from './neighbours.js';

export const zoneKind: PlaceKind = {
  fits: ({ zones }) => zones !== undefined,
  async prepare(context, options, design) {
    const file = await ZoneFile.read(context, options.zones as string, options);
    return {
      needs: { position: 'degrees', ...file.needs },
      layOver: async (points) => layZonesOver({ context, options, design }, points, file),
    };
  },
};

function layZonesOver(brief: StudyBrief, points: PointSet, file: ZoneFile): StudyArea {
  const { context, options } = brief;
  const { source, path } = file;
  const found: { zones: FeatureZone[]; key?: string } =
    source.kind === 'rectangles'
      ? { zones: rectangleZones(path, source.labels, source.corners) }
      : file.zonesFor(context, points);
  const zones = studyZones(context, file, found.zones, options.per);
  const space: ZoneSpace = {
    kind: 'zones',
    shapes: zones.map(({ shape }) => shape),
    zoneOfId: found.key === undefined ? undefined : zoneNumbersById(zones, found.key),
  };
  const reportOutside = (coverage: Coverage) => reportUnmatched(context, points, path, space, coverage);
  const layout = { ...zoneLayout(brief, zones), space, reportOutside };
  return {
    isOpen: false,
    surveyScope: { zones: space },
    async choicesFrom() {
      const { mean } = blockSizesOf(await layout.placesOf({ x: new Int32Array(0) }));
      return [{ places: zones.length, corePlaces: zones.length, meanBlockSize: mean, isolatedShare: 0, hotShare: 0 }];
    },
    layoutFor: () => layout,
  };
}

export function zoneLayout(brief: StudyBrief, zones: StudyZone[]) {
  const { per } = brief.options;
  let lists: Promise<NeighbourLists> | undefined;
  return {
    placeCount: zones.length,
    async placesOf({ x }: Pick<CellSums, 'x'>): Promise<Places> {
      lists ??= neighbourLists(brief, zones);
      const { neighbours, adjacent } = await lists;
      return new ZonePlaces(zones, x, neighbours, adjacent);
    },
    divisorOf: per === undefined ? undefined : (_: Places, place: number) => zones[place].divisor as number,
    statistics: { zones: zones.length },
  };
}

interface NeighbourLists {
  neighbours: Buckets;
  /** The zones that touch, which only areas go by. */
  adjacent: Buckets;
}

async function neighbourLists({ context, options, design }: StudyBrief, zones: StudyZone[]): Promise<NeighbourLists> {
  const { block } = options;
  const shapes = zones.map(({ shape }) => shape);
  const none = packBuckets(zones.length, () => {});
  if (design.use === 'scanned') return { neighbours: none, adjacent: none };
  const neighbours =
    typeof block === 'string'
      ? await neighboursByOutline(context, shapes, block)
      : await neighboursByCentre(context, shapes.map(centroidOf), block);
  if (block === 'queen') return { neighbours, adjacent: neighbours };
  const adjacent = design.use === 'joined' ? await neighboursByOutline(context, shapes, 'queen') : none;
  return { neighbours, adjacent };
}
