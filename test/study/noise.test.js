// @module-tag slow

import { describe, expect, test } from 'vitest';
import { library } from '../support/built-library.js';
import {
  alarmRates,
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

const ALSO_OVER_ZONES = ['0.2 points per cell', '20 points per cell', 'lognormal weights'];

test.each(Object.keys(NOISES))(
  'with %s, something is found at 95 in about one run in twenty or fewer',
  async (name) => {
    const kind = NOISES[name];
    const weight = kind.weigh && 'w';
    const alarms = {
      hotspotanalysis: (path) => FINDS_ANY.hotspotanalysis(library, path, { weight }),
      emerginganalysis: (path) => FINDS_ANY.emerginganalysis(library, path, { weight }),
    };
    if (ALSO_OVER_ZONES.includes(name)) {
      const zones = latticeZones(kind.side / 2, 2);
      alarms['over zones'] = (path) => FINDS_ANY.hotspotanalysis(library, path, { weight, zones, block: 'rook' });
    }
    if (name === '2 points per cell') {
      alarms['hotareaanalysis, at its own scale'] = async (path) => (await library.hotAreaAnalysis(path)).length > 0;
    }
    const rates = await alarmRates(RUNS, (seed) => noise(seed, kind), alarms);
    for (const alarm of Object.keys(alarms)) expect.soft(rates[alarm], alarm).toBeLessThanOrEqual(MOST_ALARMS);
  },
);

describe.each(Object.keys(FINDS_ANY))('%s with --classic', (task) => {
  test.each(['0.2 points per cell', 'Pareto weights'])('finds far more, with %s', async (name) => {
    expect(await falseAlarmRate(library, task, NOISES[name], 20, { classic: true })).toBeGreaterThan(0.25);
  });
});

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
