// Whether a column of pairs such as `(40.7, -74.0)` has the longitude or the latitude first.

import type { Point } from '../../analysis/geometry.js';
import { shellWord } from '../../messages/phrases.js';
import type { Position } from './columns.js';
import { axisOf, wordsOf } from './names.js';
import { namedPairs } from './position-candidates.js';
import type { Sample } from './sample.js';
import { areDegrees, oneColumn, samplePoints } from './sample-points.js';
import { isPair } from './values/point.js';

/** Nothing, if neither the column's name nor the values tell. */
export function evidentLatitudeFirst(sample: Sample, column: number): boolean | undefined {
  if (!sample.names || !sample.values(column).some(isPair)) return false;
  const pairs = samplePoints(sample, oneColumn(column));
  const evident =
    latitudeFirstByRange(pairs) ??
    latitudeFirstByOtherColumns(sample, sample.names, pairs) ??
    latitudeFirstByName(sample.label(column));
  if (evident !== undefined) return evident;
  // Planar pairs are x,y by custom.
  return areDegrees(pairs) ? undefined : false;
}

/** Only a longitude can be beyond 90. */
function latitudeFirstByRange(pairs: Point[]): boolean | undefined {
  const firstBeyond = pairs.filter(([first]) => Math.abs(first) > 90).length;
  const secondBeyond = pairs.filter(([, second]) => Math.abs(second) > 90).length;
  // One stray value settles nothing.
  const mostStrays = pairs.length / 20;
  if (firstBeyond === 0 && secondBeyond > mostStrays) return true;
  if (secondBeyond === 0 && firstBeyond > mostStrays) return false;
  return undefined;
}

/** The pairs may repeat what columns named longitude and latitude hold. */
function latitudeFirstByOtherColumns(sample: Sample, names: string[], pairs: Point[]): boolean | undefined {
  const rounded = (degrees: number) => degrees.toFixed(3);
  for (const { position, evidence } of namedPairs(sample, names)) {
    if (evidence !== 'lon and lat names') continue;
    const longitudes = new Set(samplePoints(sample, position).map(([x]) => rounded(x)));
    const hasLongitudeAt = (index: number) => {
      const matching = pairs.filter((pair) => longitudes.has(rounded(pair[index])));
      return matching.length > pairs.length / 2;
    };
    if (hasLongitudeAt(0)) return false;
    if (hasLongitudeAt(1)) return true;
  }
  return undefined;
}

/** Portals call a column `lat_long` only when it is in that order, or is WKT. */
function latitudeFirstByName(name: string): boolean | undefined {
  const axes = wordsOf(name).flatMap((word) => axisOf(word) ?? { x: 'lon', y: 'lat' }[word] ?? []);
  return axes.length === 2 ? axes[0] === 'lat' : undefined;
}

/** How the user can have a position read the other way round. */
export function howToSwap(sample: Sample, position: Position): string {
  const giveOrder = (isLatitudeFirst: boolean) => `give --point-order ${isLatitudeFirst ? 'lon,lat' : 'lat,lon'}`;
  if (position.kind === 'two columns') {
    if (!sample.names) return giveOrder(position.lat < position.lon);
    return `give --lon ${shellWord(sample.label(position.lat))} --lat ${shellWord(sample.label(position.lon))}`;
  }
  const holdsPairs = position.kind === 'one column' && sample.mostly(position.column, isPair);
  return holdsPairs ? giveOrder(position.latitudeFirst) : 'write each geometry with its longitude first';
}
