// The ground of some findings, and which of them holds a point.

import { cellOf, type Grid } from '../../analysis/cube/grid.js';
import { PairTable } from '../../analysis/cube/pair-table.js';
import type { Period } from '../../analysis/cube/period.js';
import type { ZoneSpace } from '../../analysis/cube/zone-places.js';
import { contains, type Distance, type Point, type Rectangle } from '../../analysis/geometry/geometry.js';
import { circleFinder } from '../../analysis/indexes/circles.js';
import type { Finder } from '../../analysis/indexes/finder.js';
import { polygonFinder } from '../../analysis/indexes/polygons.js';
import { orderedBoxes, rectangleFinder } from '../../analysis/indexes/rectangles.js';
import { zoneIdOfCode } from '../../input/columns/values/zone-id.js';
import { type ZoneIndex, zoneIndexOf } from './binner.js';

export const NO_FINDING = -1;

export type Times = Pick<Period, 'from' | 'to'>;

type PlainShapes =
  | { kind: 'circles'; centres: Point[]; radius: Distance }
  | { kind: 'rectangles'; corners: Float64Array }
  | { kind: 'cells'; grid: Grid; cells: Point[] };

/** Findings are numbered from 0. Plain data, so that it can go to a thread. */
export interface FindingGround<Zones = ZoneSpace> {
  count: number;
  shapes: PlainShapes | Zones;
  /** Which finding each shape is part of. Without this, each shape is one. */
  findingOfShape?: Int32Array;
  /** No finding reaches beyond these. */
  bounds?: Rectangle;
  period?: Times;
  /** By finding, where each has times of its own. */
  times?: Times[][];
}

export type IndexedGround = FindingGround<ZoneIndex>;

export async function indexedGround({ shapes, ...ground }: FindingGround): Promise<IndexedGround> {
  return { ...ground, shapes: shapes.kind === 'zones' ? await zoneIndexOf(shapes) : shapes };
}

/** As a `Finder`, but for a point and its time. */
export interface Locator {
  readonly found: Int32Array;
  locate(x: number, y: number, time: number): number;
}

export function locatorOf({ count, shapes, findingOfShape, bounds, period, times }: IndexedGround): Locator {
  const { find, found: foundShapes } = finderOf(shapes);
  const found = new Int32Array(count);
  const keepFindings = (matches: number, x: number, y: number, time: number) => {
    if ((bounds && !contains(bounds, [x, y])) || (period && !isDuring(period, time))) return 0;
    let kept = 0;
    for (let match = 0; match < matches; match++) {
      const finding = findingOfShape ? findingOfShape[foundShapes[match]] : foundShapes[match];
      if (finding === NO_FINDING || (times && !times[finding].some((each) => isDuring(each, time)))) continue;
      // A point on the border of two zones may be in one finding twice.
      const isRepeat = findingOfShape && kept > 0 && found.lastIndexOf(finding, kept - 1) >= 0;
      if (!isRepeat) found[kept++] = finding;
    }
    return kept;
  };
  const locate = (x: number, y: number, time: number) => {
    const matches = find(x, y);
    return matches === 0 ? 0 : keepFindings(matches, x, y, time);
  };
  return { found, locate };
}

function isDuring({ from, to }: Times, time: number): boolean {
  return time >= from && time < to;
}

function finderOf(shapes: IndexedGround['shapes']): Finder {
  switch (shapes.kind) {
    case 'circles':
      return circleFinder(shapes.centres, shapes.radius);
    case 'rectangles':
      return rectangleFinder(orderedBoxes(shapes.corners));
    case 'polygons':
      return polygonFinder(shapes);
    case 'ids':
      return finderOfOne((code) => shapes.zoneOfId.get(zoneIdOfCode(code)) ?? -1);
    case 'cells': {
      const { sizeX, sizeY, nudge } = shapes.grid;
      const numbers = new PairTable();
      for (const [cell, [x, y]] of shapes.cells.entries()) numbers.add(x, y, cell + 1);
      return finderOfOne((x, y) => numbers.get(cellOf(x, sizeX, nudge), cellOf(y, sizeY, nudge)) - 1);
    }
  }
}

/** `shapeAt` gives -1 for none. */
function finderOfOne(shapeAt: (x: number, y: number) => number): Finder {
  const found = new Int32Array(1);
  const find = (x: number, y: number) => {
    found[0] = shapeAt(x, y);
    return Number(found[0] >= 0);
  };
  return { found, find };
}
