const WHOLE_NUMBER = /^\d+$/;

/** Whole numbers by their size, and then all other labels by their characters, whatever the locale. */
export function compareLabels(one: string, other: string): number {
  const oneIsNumber = WHOLE_NUMBER.test(one);
  const otherIsNumber = WHOLE_NUMBER.test(other);
  if (oneIsNumber !== otherIsNumber) return oneIsNumber ? -1 : 1;
  if (oneIsNumber && BigInt(one) !== BigInt(other)) return BigInt(one) < BigInt(other) ? -1 : 1;
  return Number(one > other) - Number(one < other);
}
