import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { binomial, hypergeometric, Random } from '../../src/analysis/statistics/random.ts';
import { CircleFinder } from '../../src/study/scan/circles.ts';
import { Shuffler } from '../../src/study/scan/shuffler.ts';
import { runShuffles } from '../../src/study/scan/shuffles.ts';
import { bestCylinders } from '../support/reference-scan.js';

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const range = (count) => Array.from({ length: count }, (_, index) => index);

/** `cases[place][step]`, of which all steps are scanned. */
function settingOf(cases, { strata = cases[0].map(() => 0), longestWindow = 1 } = {}) {
  const stratumNumbers = range(1 + Math.max(...strata));
  const byStratum = (series) =>
    stratumNumbers.map((stratum) => sum(series.filter((_, step) => strata[step] === stratum)));
  const stepTotals = cases[0].map((_, step) => sum(cases.map((series) => series[step])));
  return {
    placeCount: cases.length,
    total: sum(stepTotals),
    stratumCount: stratumNumbers.length,
    stratumTotals: Float64Array.from(byStratum(stepTotals)),
    placeTotals: Float64Array.from(cases.flatMap(byStratum)),
    stepTotals: Float64Array.from(stepTotals),
    stratumOfStep: Uint8Array.from(strata),
    longestWindow,
    reachesEnd: false,
  };
}

function shuffled(setting, seed) {
  const steps = setting.stepTotals.length;
  const cases = new Float64Array(setting.placeCount * steps);
  new Shuffler(setting, cases).shuffle(seed);
  return range(setting.placeCount).map((place) => [...cases.subarray(place * steps, (place + 1) * steps)]);
}

function randomCases(random, places, steps, scale) {
  return range(places).map(() => {
    const busyness = random() ** 3;
    return range(steps).map(() => Math.floor(scale * busyness * random() + random()));
  });
}

describe.each([
  ['dealt one by one', 8],
  ['drawn a cell at a time', 50_000],
])('cases that are %s', (_, scale) => {
  const cases = randomCases(seededRandom(1), 9, 14, scale);

  test('leave every step its total, and every place its total in each stratum', () => {
    const strata = range(14).map((step) => step % 7);
    const setting = settingOf(cases, { strata });
    expect(settingOf(shuffled(setting, 1), { strata })).toEqual(setting);
    expect(shuffled(setting, 1)).not.toEqual(shuffled(setting, 2));
  });

  test('give every cell the mean and variance of a table with those totals', () => {
    const setting = settingOf(cases);
    const { total, placeTotals, stepTotals } = setting;
    const tables = range(3000).map((seed) => shuffled(setting, seed));
    for (const place of range(9).filter((each) => placeTotals[each] > 10)) {
      for (const step of [0, 6, 13]) {
        const share = placeTotals[place] / total;
        const mean = share * stepTotals[step];
        const variance = (mean * (1 - share) * (total - stepTotals[step])) / (total - 1);
        const errors = tables.map((table) => (table[place][step] - mean) / Math.sqrt(variance));
        expect(Math.abs(sum(errors) / Math.sqrt(tables.length))).toBeLessThan(4);
        expect(Math.abs(sum(errors.map((error) => error ** 2)) / tables.length - 1)).toBeLessThan(0.15);
      }
    }
  });
});

test.each([
  [30, 8, 11],
  [60, 45, 50],
  [400, 150, 90],
  [100_000, 40, 30_000],
  [2e9, 1000, 4e7],
])('hypergeometric draws follow the distribution: %i items, %i marked, %i drawn', (total, marked, drawn) => {
  const least = Math.max(0, marked + drawn - total);
  const weights = [1];
  for (let k = least; k < Math.min(marked, drawn); k++) {
    weights.push((weights.at(-1) * (marked - k) * (drawn - k)) / ((k + 1) * (total - marked - drawn + k + 1)));
  }
  const DRAWS = 100_000;
  const random = new Random(5);
  const seen = weights.map(() => 0);
  for (let draw = 0; draw < DRAWS; draw++) seen[hypergeometric(random, total, marked, drawn) - least]++;

  const expected = weights.map((weight) => (DRAWS * weight) / sum(weights));
  const terms = expected.flatMap((count, k) => (count >= 10 ? (seen[k] - count) ** 2 / count : []));
  expect(sum(seen)).toBe(DRAWS);
  expect(sum(terms)).toBeLessThan(terms.length + 4 * Math.sqrt(2 * terms.length));
});

test.each([
  [5, 0.3],
  [40, 0.5],
  [1000, 0.004],
  [1000, 0.97],
  [2e9, 1e-7],
])('binomial draws of %i at %f follow their distribution', (trials, chance) => {
  const random = new Random(1);
  const DRAWS = 100_000;
  const drawn = new Map();
  for (let draw = 0; draw < DRAWS; draw++) {
    const found = binomial(random, trials, chance);
    drawn.set(found, (drawn.get(found) ?? 0) + 1);
  }
  const terms = [];
  let logChance = trials * Math.log1p(-chance);
  for (let found = 0; found <= Math.min(trials, 1000); found++) {
    const expected = DRAWS * Math.exp(logChance);
    if (expected > 10) terms.push(((drawn.get(found) ?? 0) - expected) ** 2 / expected);
    logChance += Math.log((((trials - found) / (found + 1)) * chance) / (1 - chance));
  }
  expect(terms.length).toBeGreaterThan(4);
  expect(sum(terms)).toBeLessThan(terms.length + 4 * Math.sqrt(2 * terms.length));
});

test.each(range(24))("the bounds never hide a shuffle's best score, nor invent one: seed %i", async (seed) => {
  const random = seededRandom(seed + 1);
  const [places, steps] = [6 + (seed % 7), 14 + (seed % 5)];
  const cases = randomCases(random, places, steps, [3, 40, 5000, 3e6][seed % 4]);
  const centres = range(places).map(() => [random(), random()]);
  const strata = seed % 3 === 0 ? range(steps).map((step) => step % 7) : undefined;
  const maxSteps = 1 + (seed % 6);
  const setting = settingOf(cases, { strata, longestWindow: maxSteps });
  const SHUFFLES = 12;
  const bests = range(SHUFFLES).map(
    (shuffle) => bestCylinders(shuffled(setting, shuffle), centres, { maxSteps, strata })[0]?.score ?? 0,
  );

  // Just below and just above each shuffle's best: nothing is harder to tell apart.
  const scores = bests
    .filter(Boolean)
    .flatMap((best) => [best * (1 - 1e-6), best * (1 + 1e-6)])
    .sort((a, b) => a - b);
  const finder = await CircleFinder.build(Float64Array.from(centres.flat()), Float64Array.from(cases, sum), Infinity);
  const circles = await finder.all();
  const reached = new Int32Array(SHUFFLES);
  await runShuffles({ setting, circles, scores, reached, counters: new Int32Array(2) });
  expect([...reached]).toEqual(bests.map((best) => scores.filter((score) => score <= best).length));
});
