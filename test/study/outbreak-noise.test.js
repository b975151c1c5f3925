// @module-tag slow

import { expect, test } from 'vitest';
import { library } from '../support/built-library.js';
import { haversineKm } from '../support/reference.js';
import { alarmRates, findsOutbreak, risingCity, withFile } from '../support/simulations.js';

test('busy places and a city-wide rise sound the alarm in about one run in twenty', async () => {
  const alarmWith = (options) => (path) => findsOutbreak(library, path, { ...options, cellSize: 0.01, shuffles: 19 });
  const alarms = {
    plain: alarmWith({}),
    recent: alarmWith({ recent: true }),
    byWeekday: alarmWith({ byWeekday: true }),
  };
  // At a true 5%, 200 runs give from 2 to 19 alarms in all but one case of 300.
  const rates = await alarmRates(200, (seed) => risingCity(seed, { side: 8, count: 1500 }), alarms);
  for (const alarm of Object.keys(alarms)) {
    expect.soft(rates[alarm], alarm).toBeGreaterThanOrEqual(0.01);
    expect.soft(rates[alarm], alarm).toBeLessThan(0.1);
  }
});

test('cases that quadruple for a week in a quiet district are found at the automatic scale', async () => {
  const isInDistrict = ([x, y]) => x < 4.5 && y < 4.5;
  const isNearDistrict = ({ lon, lat }) => haversineKm([lon, lat], [10.035, 50.035]) < 2;
  let foundByScan = 0;
  for (let seed = 1; seed <= 5; seed++) {
    const moreCities = risingCity(-seed, { count: 3 * 6000 });
    const extra = moreCities.filter((point) => isInDistrict(point) && point[2] >= 14 && point[2] < 21);
    await withFile([...risingCity(seed, { count: 6000 }), ...extra], async (path) => {
      const [first] = await library.outbreakAnalysis(path, { top: 1, shuffles: 99 });
      if (first.p <= 0.05 && isNearDistrict(first) && first.first >= '2024-01-14' && first.last < '2024-01-23')
        foundByScan++;
    });
  }
  expect(foundByScan).toBe(5);
});
