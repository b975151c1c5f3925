import { sharedInts } from './shared-arrays.js';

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
