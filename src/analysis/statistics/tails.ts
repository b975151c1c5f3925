/** Chances below this are dropped: products of them would be denormal numbers, which are slow and inexact. */
export const LEAST_CHANCE = 1e-300;

/** Both tails of a distribution over consecutive whole numbers. Each is summed from its far end, to keep its digits. */
export class Tails {
  readonly #atLeast: Float64Array;
  readonly #atMost: Float64Array;

  /** `chances[i]` is in proportion to the chance of `first + i`. */
  constructor(
    private readonly first: number,
    chances: Float64Array,
  ) {
    const total = chances.reduce((sum, chance) => sum + chance, 0);
    this.#atMost = runningShares(chances, total);
    this.#atLeast = runningShares(chances.toReversed(), total).reverse();
  }

  atLeast(value: number): number {
    const index = value - this.first;
    if (index <= 0) return 1;
    return index < this.#atLeast.length ? this.#atLeast[index] : 0;
  }

  atMost(value: number): number {
    const index = value - this.first;
    if (index < 0) return 0;
    return index < this.#atMost.length ? this.#atMost[index] : 1;
  }
}

function runningShares(chances: Float64Array, total: number): Float64Array {
  const shares = new Float64Array(chances.length);
  let sum = 0;
  for (let i = 0; i < chances.length; i++) {
    sum += chances[i];
    shares[i] = sum / total;
  }
  return shares;
}

/** Each chance follows from its neighbour's, outwards from the mode, so no factorial is ever needed. */
export function binomialTails(trials: number, chance: number): Tails {
  if (chance >= 1) return new Tails(trials, Float64Array.of(1));
  const odds = chance / (1 - chance);
  const mode = Math.floor((trials + 1) * chance);

  const above: number[] = [];
  for (let count = mode, relative = 1; count < trials && relative > LEAST_CHANCE; count++) {
    relative *= (odds * (trials - count)) / (count + 1);
    above.push(relative);
  }
  const below: number[] = [];
  for (let count = mode, relative = 1; count > 0 && relative > LEAST_CHANCE; count--) {
    relative *= count / (odds * (trials - count + 1));
    below.push(relative);
  }
  return new Tails(mode - below.length, Float64Array.from([...below.toReversed(), 1, ...above]));
}
