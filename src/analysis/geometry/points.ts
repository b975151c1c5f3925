import type { OnProgress } from '../../base/checkpoint.js';

/** The most points that are handed over at a time. */
export const MOST_POINTS = 1 << 15;

/** Points, a column per value. A column that was not asked for holds nothing of meaning. */
export interface PointColumns {
  x: Float64Array;
  y: Float64Array;
  time: Float64Array;
  weight: Float64Array;
}

/** The first `count` entries of reused columns: valid until the next points are asked for. */
export interface Points extends PointColumns {
  count: number;
}

/** Turns many points into something small. One that may take long over a batch reports its progress through it. */
export interface Reducer<Result> {
  add(points: Points, onProgress?: OnProgress): void | Promise<void>;
  finish(): Result | Promise<Result>;
}
