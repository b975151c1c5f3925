import { HotspotError } from '../../messages/errors.js';
import type { Sample } from './sample.js';

const WKT_POLYGON = /^(SRID=\d+;)?(MULTI)?POLYGON\b/i;
/** The byte order, and then type 3 or 6. */
const HEX_WKB_POLYGON = /^(010[36]0000|00[0-9a-f]{2}00000[36])[0-9a-f]{40}/i;

/** Thrown for a file of polygons where points are wanted. A statistic then takes the polygons as its zones. */
export class PolygonsNotPoints extends HotspotError {
  constructor(file: string) {
    super(
      `${file} holds polygons, not points\n  Points come before zones. To score the polygons themselves, use hotspotanalysis with --weight.`,
    );
  }
}

export function holdsPolygons(sample: Sample, column: number): boolean {
  return sample.mostly(column, (value) => WKT_POLYGON.test(value) || HEX_WKB_POLYGON.test(value));
}
