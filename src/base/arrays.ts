// Typed arrays: shared, grown, packed into lists, and searched.

/** Indexes are built once, in memory that threads share, so that sending one to a thread copies nothing. */
export function sharedInts(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * 4));
}

export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * 8));
}

/** The pieces, one after the other. */
export function joined(pieces: ArrayLike<number>[]): Float64Array {
  const whole = sharedDoubles(pieces.reduce((length, piece) => length + piece.length, 0));
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}

/** The array itself if it has this length, or else a copy with room to spare. */
export function withRoomFor<Numbers extends Int32Array | Float64Array>(array: Numbers, length: number): Numbers {
  if (length <= array.length) return array;
  const Kind = array.constructor as new (length: number) => Numbers;
  const larger = new Kind(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** Lists of numbers, packed end to end: list `b` is `items[starts[b]]` up to `items[starts[b + 1]]`. */
export interface Buckets {
  starts: Int32Array;
  items: Int32Array;
}

/** Calls `fill` twice, to count and then to place. Each list keeps the order in which its items were added. */
export function packBuckets(count: number, fill: (add: (bucket: number, item: number) => void) => void): Buckets {
  // A counting sort in one array. List b is counted at b + 2, so the running sums leave its start at b + 1. Placing
  // its items moves that entry on to its end, which is where list b + 1 starts.
  const starts = sharedInts(count + 2);
  let items: Int32Array | undefined;
  const add = (bucket: number, item: number) => {
    if (items) items[starts[bucket + 1]++] = item;
    else starts[bucket + 2]++;
  };
  fill(add);
  for (let bucket = 2; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  items = sharedInts(starts[count + 1]);
  fill(add);
  return { starts: starts.subarray(0, count + 1), items };
}

/** For each key below `keyCount`, the indexes at which `keys` has it. */
export function indexesByKey(keys: Int32Array, keyCount: number): Buckets {
  return packBuckets(keyCount, (add) => {
    for (let index = 0; index < keys.length; index++) add(keys[index], index);
  });
}

/** Of lists that are packed end to end. */
export function longestList({ starts }: { starts: Int32Array }): number {
  let longest = 0;
  for (let list = 1; list < starts.length; list++) longest = Math.max(longest, starts[list] - starts[list - 1]);
  return longest;
}

/** How many of the values are at or below `value`. */
export function countUpTo<Value extends number | string>(ascending: ArrayLike<Value>, value: Value): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first index from `from` up to `to` whose value is at least `value`. */
export function lowerBound(sorted: Int32Array, value: number, from: number, to: number): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
