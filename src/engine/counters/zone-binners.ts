// How a thread puts rows into zones: by their positions, or by their ids.

import type { Binner } from '../../analysis/cube/binning.js';
import { idBinner, NO_ZONE, type ZoneCodes } from '../../analysis/cube/id-binner.js';
import type { Period } from '../../analysis/cube/period.js';
import { zoneBinner } from '../../analysis/cube/zone-binner.js';
import type { ZoneSpace } from '../../analysis/cube/zone-places.js';
import { buildPolygonIndex, type PolygonIndex, polygonFinder } from '../../analysis/indexes/polygons.js';
import { zoneCodeCount, zoneIdOfCode } from '../../input/columns/values/zone-id.js';

/** Plain data, so that it can go to a thread. */
export type ZoneLookup = PolygonIndex | { kind: 'ids'; zoneOfId: Map<string, number>; zoneCount: number };

export function zoneLookupFor({ shapes, zoneOfId }: ZoneSpace): ZoneLookup {
  return zoneOfId ? { kind: 'ids', zoneOfId, zoneCount: shapes.length } : buildPolygonIndex(shapes);
}

/** With `asOne`, all zones are zone 0, in which a point counts once. */
export function binnerOfZones(
  lookup: ZoneLookup,
  period: Period | undefined,
  { weighted = false, asOne = false },
): Binner {
  const zoneCount = asOne ? 1 : lookup.zoneCount;
  if (lookup.kind !== 'ids') return zoneBinner(polygonFinder(lookup), zoneCount, period, { weighted, asOne });
  const zoneOfId = asOne ? new Map([...lookup.zoneOfId.keys()].map((id) => [id, 0])) : lookup.zoneOfId;
  return idBinner(zoneCodes(zoneOfId), zoneCount, period, weighted);
}

function zoneCodes(zoneOfId: Map<string, number>): ZoneCodes {
  let zones = new Int32Array(0);
  let known = 0;
  return {
    idOfCode: zoneIdOfCode,
    zoneOfCode() {
      if (zoneCodeCount() > zones.length) {
        const larger = new Int32Array(2 * zoneCodeCount());
        larger.set(zones);
        zones = larger;
      }
      for (; known < zoneCodeCount(); known++) zones[known] = zoneOfId.get(zoneIdOfCode(known)) ?? NO_ZONE;
      return zones;
    },
  };
}
