// The mean, deviation, median and sum of some numbers.

export interface Moments {
  mean: number;
  /** In the population form; 0 if all values are equal. */
  deviation: number;
}

/** Of `count` values, all of them 0 but those given. */
export function moments(values: ArrayLike<number>, count: number): Moments {
  const anyValue = values.length < count ? 0 : values[0];
  let sum = 0;
  let squares = 0;
  let allEqual = true;
  for (let i = 0; i < values.length; i++) {
    sum += values[i];
    squares += values[i] * values[i];
    allEqual &&= values[i] === anyValue;
  }
  const mean = sum / count;
  if (allEqual) return { mean, deviation: 0 };
  // The published keys use this form, which loses digits only where the mean dwarfs the spread.
  const variance = squares / count - mean * mean;
  if (variance > (mean * mean) / 100) return { mean, deviation: Math.sqrt(variance) };

  let spread = (count - values.length) * mean * mean;
  for (let i = 0; i < values.length; i++) spread += (values[i] - mean) ** 2;
  return { mean, deviation: Math.sqrt(spread / count) };
}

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

/** The last digits of a sum of fractions depend on the order in which they were added. */
export function withoutNoise(sum: number): number {
  return Number.isInteger(sum) ? sum : Number(sum.toPrecision(11));
}

/** Up to `most` of the numbers below `count`. */
export function evenlySpaced(count: number, most: number): number[] {
  const picks = Math.min(count, most);
  return Array.from({ length: picks }, (_, pick) => Math.floor(((pick + 0.5) * count) / picks));
}
