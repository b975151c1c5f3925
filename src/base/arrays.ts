// Indexes are built once, in memory that threads share, so that sending one to a thread copies nothing.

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
  return { starts, items };
}

/** Of lists that are packed end to end. */
export function longestList({ starts }: { starts: Int32Array }): number {
  let longest = 0;
  for (let list = 1; list < starts.length; list++) longest = Math.max(longest, starts[list] - starts[list - 1]);
  return longest;
}

/** How many of the values are at or below `value`. */
export function countUpTo(ascending: Float64Array, value: number): number {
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

const SORTED_AT_ONCE = 1 << 14;

/** The indexes of the keys, in the keys' order; those of equal keys ascend. A merge sort that pauses now and then. */
export function* orderOf(keys: string[]): Generator<void, Uint32Array> {
  let order = new Uint32Array(keys.length).map((_, index) => index);
  const compare = (a: number, b: number) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]) || a - b;
  for (let start = 0; start < order.length; start += SORTED_AT_ONCE) {
    order.subarray(start, start + SORTED_AT_ONCE).sort(compare);
    yield;
  }
  for (let run = SORTED_AT_ONCE; run < order.length; run *= 2) {
    const merged = new Uint32Array(order.length);
    for (let start = 0; start < order.length; start += 2 * run) {
      const middle = Math.min(start + run, order.length);
      const end = Math.min(middle + run, order.length);
      for (let left = start, right = middle, to = start; to < end; to++) {
        const takesLeft = right === end || (left < middle && keys[order[left]] <= keys[order[right]]);
        merged[to] = takesLeft ? order[left++] : order[right++];
        if (to % SORTED_AT_ONCE === 0) yield;
      }
    }
    order = merged;
  }
  return order;
}

const NUMBERS_SORTED_AT_ONCE = 1 << 20;
const PIVOT_SAMPLE = 101;

/** Sorts numbers, none of them NaN, in place. A quicksort that pauses, down to parts that the built-in sort takes. */
export function* sortInSteps(values: Float64Array, atOnce = NUMBERS_SORTED_AT_ONCE): Generator<void, void> {
  if (values.length <= atOnce) {
    values.sort();
    return yield;
  }
  const stride = values.length / PIVOT_SAMPLE;
  const sample = new Float64Array(PIVOT_SAMPLE).map((_, index) => values[Math.floor(index * stride)]);
  const [equalFrom, equalTo] = partition(values, sample.sort()[PIVOT_SAMPLE >> 1]);
  yield;
  yield* sortInSteps(values.subarray(0, equalFrom), atOnce);
  yield* sortInSteps(values.subarray(equalTo), atOnce);
}

/** Moves the lesser values to the front and the greater to the back. Returns where those equal to the pivot lie. */
function partition(values: Float64Array, pivot: number): [from: number, to: number] {
  let from = 0;
  let to = values.length;
  for (let at = 0; at < to; ) {
    const value = values[at];
    if (value > pivot) {
      values[at] = values[--to];
      values[to] = value;
      continue;
    }
    if (value < pivot) {
      values[at] = values[from];
      values[from++] = value;
    }
    at++;
  }
  return [from, to];
}
