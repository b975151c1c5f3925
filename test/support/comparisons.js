// Seeded cities for the scans of change and risk, and how often those raise an alarm.

import { seededRandom } from '../../resources/synthetic.js';
import { normal, unchangingCity, withFile } from './simulations.js';

const SIDE = 12;
const DAYS = 120;
const FIRST_HALF = { before: '2024-01-01,2024-03-01', after: '2024-03-01,2024-04-30' };
const OPTIONS = { cellSize: 0.01, shuffles: 99, top: 1 };

const city = (seed, count = 3000) => unchangingCity(seed, { count, side: SIDE, days: DAYS });

/** Each event becomes up to a dozen rows, at its place on its day. */
function inClumps(seed) {
  const random = seededRandom(-seed);
  return city(seed, 800).flatMap((point) => Array(Math.ceil(12 * random() ** 3)).fill(point));
}

const isInNeighbourhood = ([x, y]) => Math.hypot(x - 4.5, y - 6.5) < 1.2;

/** By name: the points, and the periods. */
export const CHANGES = {
  'no change': (seed) => [city(seed), FIRST_HALF],
  'events in clumps': (seed) => [inClumps(seed), FIRST_HALF],
  'the whole city grows': (seed) => [city(seed).map(([x, y, day]) => [x, y, Math.sqrt(day * DAYS)]), FIRST_HALF],
  'periods of 100 and 20 days, in clumps': (seed) => [inClumps(seed), { after: '2024-04-10' }],
  'a neighbourhood doubles'(seed) {
    const more = city(seed + 1000).filter((point) => isInNeighbourhood(point) && point[2] >= DAYS / 2);
    return [[...city(seed), ...more], FIRST_HALF];
  },
};

function poisson(random, mean) {
  const wait = () => -Math.log(1 - random());
  let count = 0;
  for (let time = wait(); time < mean; time += wait()) count++;
  return count;
}

/** Populations from a few dozen to a hundred thousand. Five zones of 20,000 have the given risk. */
function zones(seed, risk) {
  const random = seededRandom(seed);
  return Array.from({ length: SIDE * SIDE }, (_, zone) => {
    const [x, y] = [zone % SIDE, Math.floor(zone / SIDE)];
    const isPlanted = Math.hypot(x - 4, y - 6) <= 1;
    const population = isPlanted ? 20_000 : Math.ceil(2000 * Math.exp(1.5 * normal(random)));
    const cases = poisson(random, 0.002 * population * (isPlanted ? risk : 1));
    return { lon: 10 + x / 64, lat: 50 + y / 100, cases, population };
  });
}

const BY_POPULATION = { weight: 'cases', per: 'population' };

function someRows(seed) {
  const random = seededRandom(-seed);
  return city(seed).map(([x, y]) => ({ lon: 10 + x / 100, lat: 50 + y / 100, fatal: Number(random() < 0.1) }));
}

/** By name: the rows, and the options. */
export const RISKS = {
  'one risk for very unequal populations': (seed) => [zones(seed, 1), BY_POPULATION],
  'a tenth of the rows everywhere': (seed) => [someRows(seed), { cases: 'fatal=1', cellSize: 0.01 }],
  'a risk of 1.5 in five zones': (seed) => [zones(seed, 1.5), BY_POPULATION],
};

/** The share of the runs whose first finding has a p of 0.05 or less. `library` is hotspot's exports. */
export async function alarmRate(library, name, runs) {
  let alarms = 0;
  for (let seed = 1; seed <= runs; seed++) {
    const [points, options] = (CHANGES[name] ?? RISKS[name])(seed);
    const [first] =
      name in CHANGES
        ? await withFile(points, (path) => library.changeAnalysis(path, { ...OPTIONS, ...options }))
        : await library.riskAnalysis(points, { shuffles: 99, top: 1, ...options });
    if (first?.p <= 0.05) alarms++;
  }
  return alarms / runs;
}
