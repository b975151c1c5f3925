/** An index of up to this many items needs no prefetching. */
export const MOST_ITEMS_IN_CACHE = 10_000;

/** Counts what matches a point. */
export interface Counter extends Pick<Finder, 'prefetch'> {
  count(x: number, y: number): number;
}

/** Finds what matches a point, in no fixed order: `find` returns how many, and leaves them at the start of `found`. */
export interface Finder {
  readonly found: Int32Array;
  find(x: number, y: number): number;
  /** Touches the memory that a slice of points will need. Asked for together, it arrives in the time of one lookup. */
  prefetch?(xs: Float64Array, ys: Float64Array, from: number, to: number): void;
}
