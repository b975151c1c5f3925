/** The first index at which the running total of the counts exceeds `total`; the last, if it never does. */
export function indexBeyond(counts: ArrayLike<number>, total: number): number {
  let passed = 0;
  for (let index = 0; index < counts.length - 1; index++) {
    passed += counts[index];
    if (passed > total) return index;
  }
  return counts.length - 1;
}

/** 0 for no values. */
export function median(values: ArrayLike<number>): number {
  if (values.length === 0) return 0;
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** Up to `most` of the numbers below `count`. */
export function evenlySpaced(count: number, most: number): number[] {
  const picks = Math.min(count, most);
  return Array.from({ length: picks }, (_, pick) => Math.floor(((pick + 0.5) * count) / picks));
}
