/** Terms that one sweep adds at once, which spares three in four of the loads and stores. */
const TERMS = 4;

/** The chances of the sum of two whole numbers, from the chances of each. Zeros among the second cost little. */
export function convolve(first: Float64Array, second: Float64Array): Float64Array {
  const sums = new Float64Array(first.length + second.length + TERMS);
  for (let at = 0; at < second.length; at++) {
    if (second[at] === 0) continue;
    const [a, b = 0, c = 0, d = 0] = second.subarray(at, at + TERMS);
    addShiftedCopies(first, a, b, c, d, sums.subarray(at));
    at += TERMS - 1;
  }
  return sums.subarray(0, first.length + second.length - 1);
}

/** Adds `values` times `a`, and then times `b`, `c` and `d`, each shifted one place further. */
function addShiftedCopies(values: Float64Array, a: number, b: number, c: number, d: number, sums: Float64Array): void {
  const { length } = values;
  let oneBack = 0;
  let twoBack = 0;
  let threeBack = 0;
  for (let i = 0; i < length + TERMS - 1; i++) {
    const value = i < length ? values[i] : 0;
    sums[i] = sums[i] + a * value + b * oneBack + c * twoBack + d * threeBack;
    threeBack = twoBack;
    twoBack = oneBack;
    oneBack = value;
  }
}
