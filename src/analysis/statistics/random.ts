// Seeded random numbers: uniform, hypergeometric and binomial.

/** Blackman and Vigna's xoshiro128**. The same seed gives the same numbers on any machine. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number) {
    // Seeds that differ by one must start far apart, so each word is scrambled as MurmurHash3 finishes a hash.
    for (let word = 0; word < 4; word++) {
      let bits = Math.imul(4 * seed + word + 1, 0x9e3779b9);
      bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
      bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
      this.#state[word] = bits ^ (bits >>> 16);
    }
  }

  /** Above 0 and below 1. */
  next(): number {
    const state = this.#state;
    const bits = Math.imul(rotated(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotated(state[3], 11);
    return ((bits >>> 0) + 0.5) / 2 ** 32;
  }
}

function rotated(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}

/** Up to this many items are drawn one by one. */
const FEW = 12;
/** The width of the hat in Stadlober's method is `SLOPE · √(variance + ½) + OFFSET`. */
const SLOPE = 2 * Math.sqrt(2 / Math.E);
const OFFSET = 3 - 2 * Math.sqrt(3 / Math.E);
const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;

const LOG_FACTORIALS = new Float64Array(4096);
for (let n = 2; n < LOG_FACTORIALS.length; n++) LOG_FACTORIALS[n] = LOG_FACTORIALS[n - 1] + Math.log(n);

function logFactorial(n: number): number {
  if (n < LOG_FACTORIALS.length) return LOG_FACTORIALS[n];
  return (n + 0.5) * Math.log(n) - n + HALF_LOG_TWO_PI + 1 / (12 * n);
}

/** How many of the `marked` among `total` items are in a sample of `drawn`. The time does not grow with the numbers. */
export function hypergeometric(random: Random, total: number, marked: number, drawn: number): number {
  // The distribution is the same with the two counts swapped, and mirrored with either one's complement.
  if (2 * marked > total) return drawn - hypergeometric(random, total, total - marked, drawn);
  if (2 * drawn > total) return marked - hypergeometric(random, total, marked, total - drawn);
  const fewer = Math.min(marked, drawn);
  const more = Math.max(marked, drawn);
  if (fewer <= FEW) return oneByOne(random, total, more, fewer);

  const chance = more / total;
  const variance = (fewer * chance * (1 - chance) * (total - fewer)) / (total - 1);
  const mode = Math.floor(((fewer + 1) * (more + 1)) / (total + 2));
  const logRarity = (found: number) =>
    logFactorial(found) +
    logFactorial(more - found) +
    logFactorial(fewer - found) +
    logFactorial(total - more - fewer + found);
  return byRatioOfUniforms(random, fewer, chance, variance, mode, logRarity);
}

/** How many of some trials succeed. The time does not grow with their number. */
export function binomial(random: Random, trials: number, chance: number): number {
  if (chance > 0.5) return trials - binomial(random, trials, Math.max(0, 1 - chance));
  if (trials * chance <= FEW) return byInversion(random, trials, chance);
  const logOdds = Math.log(chance / (1 - chance));
  const logRarity = (found: number) => logFactorial(found) + logFactorial(trials - found) - found * logOdds;
  const mode = Math.floor((trials + 1) * chance);
  return byRatioOfUniforms(random, trials, chance, trials * chance * (1 - chance), mode, logRarity);
}

function byInversion(random: Random, trials: number, chance: number): number {
  const odds = chance / (1 - chance);
  let ofExactly = Math.exp(trials * Math.log1p(-chance));
  let left = random.next();
  let found = 0;
  while (left > ofExactly && found < trials && ofExactly > 0) {
    left -= ofExactly;
    ofExactly *= (odds * (trials - found)) / (found + 1);
    found++;
  }
  return found;
}

function oneByOne(random: Random, total: number, marked: number, drawn: number): number {
  let found = 0;
  for (let taken = 0; taken < drawn; taken++) if (random.next() * (total - taken) < marked - found) found++;
  return found;
}

/**
 * Stadlober, "The ratio of uniforms approach for generating discrete random variates", 1990. `logRarity` is minus the
 * logarithm of a count's chance, but for a constant.
 */
function byRatioOfUniforms(
  random: Random,
  drawn: number,
  chance: number,
  variance: number,
  mode: number,
  logRarity: (found: number) => number,
): number {
  const centre = drawn * chance + 0.5;
  const width = SLOPE * Math.sqrt(variance + 0.5) + OFFSET;
  const atMode = logRarity(mode);
  for (;;) {
    const height = random.next();
    const found = Math.floor(centre + (width * (random.next() - 0.5)) / height);
    if (found < 0 || found > drawn) continue;
    const logRatio = atMode - logRarity(found);
    // The first two tests bound 2·ln(height) from above and below, and nearly always spare the logarithm.
    if (height * (4 - height) - 3 <= logRatio) return found;
    if (height * (height - logRatio) < 1 && 2 * Math.log(height) <= logRatio) return found;
  }
}
