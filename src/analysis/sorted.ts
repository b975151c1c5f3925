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
