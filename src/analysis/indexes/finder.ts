/** The most points that one `prefetch` takes. */
export const PREFETCHED = 64;

/** Finds what matches a point, in no fixed order: `find` returns how many, and leaves them at the start of `found`. */
export interface Finder {
  readonly found: Int32Array;
  find(x: number, y: number): number;
  /** Makes `find` faster for the given points. */
  prefetch?(xs: Float64Array, ys: Float64Array, from: number, to: number): void;
}
