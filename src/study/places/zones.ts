// Zones as a study's places.

import type { Buckets } from '../../analysis/buckets.js';
import { packBuckets } from '../../analysis/buckets.js';
import type { Coverage } from '../../analysis/cube/binning.js';
import { blockSizesOf } from '../../analysis/cube/block-sizes.js';
import type { CellSums } from '../../analysis/cube/cell-sums.js';
import { contiguity } from '../../analysis/neighbours/contiguity.js';
import { centroidOf } from '../../analysis/neighbours/measures.js';
import type { Places } from '../../analysis/places/places.js';
import type { ZoneSpace } from '../../analysis/places/zone-places.js';
import { ZonePlaces } from '../../analysis/places/zone-places.js';
import type { Context } from '../../engine/context.js';
import type { PointSet } from '../../engine/engine.js';
import type { StudyOptions } from '../../options/study.js';
import type { BlockRule } from '../../options/zones.js';
import { complete } from '../../runtime/long-work.js';
import type { StudyDesign } from '../design.js';
import type { FeatureZone } from '../zones/labels.js';
import type { StudyZone } from '../zones/study-zones.js';
import { rectangleZones, studyZones } from '../zones/study-zones.js';
import { reportUnmatched } from '../zones/unmatched.js';
import { ZoneFile, zoneNumbersById } from '../zones/zone-file.js';
import type { PlaceKind, StudyArea } from './kind.js';
import { neighboursByCentre } from './neighbours.js';

export const zoneKind: PlaceKind = {
  fits: ({ zones }) => zones !== undefined,
  async prepare(context, options, design) {
    const file = await ZoneFile.read(context, options.zones as string, options);
    return {
      needs: { position: 'degrees', ...file.needs },
      layOver: async (points) => layZonesOver(context, points, file, options, design),
    };
  },
};

function layZonesOver(
  context: Context,
  points: PointSet,
  file: ZoneFile,
  options: StudyOptions,
  design: StudyDesign,
): StudyArea {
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
  const layout = { ...zoneLayout(zones, options, design), space, reportOutside };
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

export function zoneLayout(zones: StudyZone[], { block, per }: StudyOptions, design: StudyDesign) {
  let lists: Promise<NeighbourLists> | undefined;
  return {
    placeCount: zones.length,
    async placesOf({ x }: Pick<CellSums, 'x'>): Promise<Places> {
      lists ??= neighbourLists(zones, block, design);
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

async function neighbourLists(zones: StudyZone[], block: BlockRule, { use }: StudyDesign): Promise<NeighbourLists> {
  const shapes = zones.map(({ shape }) => shape);
  const none = packBuckets(zones.length, () => {});
  if (use === 'scanned') return { neighbours: none, adjacent: none };
  const neighbours =
    typeof block === 'string'
      ? await complete(contiguity(shapes, block))
      : await neighboursByCentre(shapes.map(centroidOf), block);
  if (block === 'queen') return { neighbours, adjacent: neighbours };
  return { neighbours, adjacent: use === 'joined' ? await complete(contiguity(shapes, 'queen')) : none };
}
