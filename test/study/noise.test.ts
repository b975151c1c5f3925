import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.ts';
import {
  FINDS_ANY,
  falseAlarmRate,
  falseTrendRates,
  latticeZones,
  NOISES,
  noise,
  withFile,
} from '../support/simulations.js';

/** At a true 5%, more than 10 alarms in 100 runs would come about once in a hundred. */
const RUNS = 100;
const MOST_ALARMS = 0.1;

describe.each(Object.keys(FINDS_ANY))('%s on noise', (task) => {
  test.each(Object.keys(NOISES))('finds a cell at 95 in about one run in twenty or fewer, with %s', async (name) => {
    expect(await falseAlarmRate(library, task, NOISES[name], RUNS)).toBeLessThanOrEqual(MOST_ALARMS);
  });

  test.each(['0.2 points per cell', 'Pareto weights'])('would not with --classic, with %s', async (name) => {
    expect(await falseAlarmRate(library, task, NOISES[name], 20, { classic: true })).toBeGreaterThan(0.25);
  });
});

test('hotareaanalysis finds an area in about 5% of runs or fewer, although it chooses its own scale', async () => {
  let alarms = 0;
  for (let seed = 1; seed <= RUNS; seed++) {
    const areas = await withFile(noise(seed, NOISES['2 points per cell']), library.hotAreaAnalysis);
    if (areas.length > 0) alarms++;
  }
  expect(alarms / RUNS).toBeLessThanOrEqual(MOST_ALARMS);
});

test.each(['0.2 points per cell', '20 points per cell', 'lognormal weights'])(
  'zones are no different, with %s',
  async (name) => {
    const kind = NOISES[name];
    const rate = await falseAlarmRate(library, 'hotspotanalysis', kind, RUNS, {
      zones: latticeZones(kind.side / 2, 2),
      block: 'rook',
    });
    expect(rate).toBeLessThanOrEqual(MOST_ALARMS);
  },
);

test('an unchanging city trends at about 5% of its places, as often up as down', async () => {
  const { rising, falling } = await falseTrendRates(library, 25);
  expect(rising + falling).toBeGreaterThan(0.03);
  expect(rising + falling).toBeLessThan(0.06);
  expect(Math.abs(rising - falling)).toBeLessThan(0.01);

  const classic = await falseTrendRates(library, 5, { classic: true });
  expect(classic.rising + classic.falling).toBeGreaterThan(0.1);
});

test.each([
  ['0.02 points per cell', 2],
  ['0.2 points per cell', 2],
  ['2 points per cell', 3],
  ['20 points per cell', 8],
  ['lognormal weights', 12],
])('a cluster planted among %s is found, at %i more points in each of its cells', async (name, extra) => {
  const kind = NOISES[name];
  let found = 0;
  for (let seed = 1; seed <= 10; seed++) {
    const planted = noise(-seed, { ...kind, perCell: extra, side: 3, days: 3 }).map(([x, y, day, w]) => [
      x + 3,
      y + 3,
      day + 5,
      w,
    ]);
    const cells = await withFile([...noise(seed, kind), ...planted], (path) =>
      library.hotSpotAnalysis(path, { weight: kind.weigh && 'w' }),
    );
    if (cells.some(({ x, y, t, confidence }) => x === 1004 && y === 5004 && t === 6 && confidence >= 95)) found++;
  }
  expect(found).toBeGreaterThanOrEqual(8);
});
