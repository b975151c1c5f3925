import { orient2d } from 'robust-predicates';

export const ON_EDGE = -1;

/** Whether an edge lies wholly below or above `y`. It has no branch, for the single comparisons cannot be predicted. */
export function isLevelApart(y1: number, y2: number, y: number): number {
  return (+(y1 < y) & +(y2 < y)) | (+(y1 > y) & +(y2 > y));
}

/** 1 if a ray from the point to the east crosses the edge, and else 0, or ON_EDGE. The arithmetic is exact. */
export function crossingOf(x1: number, y1: number, x2: number, y2: number, x: number, y: number): number {
  if (isLevelApart(y1, y2, y)) return 0;
  if (x1 < x && x2 < x) return 0;

  const straddles = y1 > y !== y2 > y;
  if (x1 > x && x2 > x) return +straddles;
  // Negative where the point is to the left of the edge.
  const side = orient2d(x1, y1, x2, y2, x, y);
  if (side === 0) return ON_EDGE;
  const pointIsLeft = side < 0;
  const edgeRises = y2 > y1;
  return +(straddles && pointIsLeft === edgeRises);
}
