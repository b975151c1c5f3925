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
