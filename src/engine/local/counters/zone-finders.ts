// How a thread finds the zones of a row.

import { noteOutside } from '../../../analysis/cube/binning.js';
import type { ZoneFinder } from '../../../analysis/cube/zone-binner.js';
import type { PolygonIndex } from '../../../analysis/indexes/polygons.js';
import { buildPolygonIndex, polygonFinder } from '../../../analysis/indexes/polygons.js';
import type { ZoneSpace } from '../../../analysis/places/zone-places.js';
import { zoneIdOfCode } from '../../../input/columns/values/zone-id.js';

const NOT_ASKED_YET = 0;
const NO_ZONE = -1;

/** Plain data, so that it can go to a thread. */
export type ZoneLookup = PolygonIndex | { kind: 'ids'; zoneOfId: Map<string, number>; zoneCount: number };

export function zoneLookupFor({ shapes, zoneOfId }: ZoneSpace): ZoneLookup {
  return zoneOfId ? { kind: 'ids', zoneOfId, zoneCount: shapes.length } : buildPolygonIndex(shapes);
}

export function zoneFinderFor(lookup: ZoneLookup): ZoneFinder {
  if (lookup.kind === 'ids') return idFinder(lookup.zoneOfId);
  return { ...polygonFinder(lookup), noteUnmatched: noteOutside };
}

/** A row's x is the code of its id. */
function idFinder(zoneOfId: Map<string, number>): ZoneFinder {
  const found = new Int32Array(1);
  /** By code: the zone's number plus one. */
  let zones = new Int32Array(1024);

  const lookUp = (code: number) => {
    if (code >= zones.length) {
      const larger = new Int32Array(2 * code);
      larger.set(zones);
      zones = larger;
    }
    const zone = zoneOfId.get(zoneIdOfCode(code));
    zones[code] = zone === undefined ? NO_ZONE : zone + 1;
  };
  return {
    found,
    find(x) {
      const code = x | 0;
      if (code >= zones.length || zones[code] === NOT_ASKED_YET) lookUp(code);
      found[0] = zones[code] - 1;
      return zones[code] === NO_ZONE ? 0 : 1;
    },
    noteUnmatched(coverage, code) {
      const id = zoneIdOfCode(code);
      coverage.outsideArea++;
      coverage.unknownIds.set(id, (coverage.unknownIds.get(id) ?? 0) + 1);
    },
  };
}
