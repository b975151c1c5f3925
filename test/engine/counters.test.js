// The counters' loops, against plain counting.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { BINS_PER_DEGREE, MOST_BINS } from '../../src/analysis/survey/survey.ts';
import { Binner } from '../../src/engine/counters/binner.ts';
import { mergeSurveys, Surveyor } from '../../src/engine/counters/surveyor.ts';
import { KeptColumns } from '../../src/input/rows/validator.ts';
import { SLOW } from '../support/run.js';

const DAY = 86_400;

function batchOf(points) {
  const column = (name) => Float64Array.from(points, (point) => point[name] ?? 0);
  return { count: points.length, x: column('x'), y: column('y'), time: column('time'), weight: column('weight') };
}

async function reduced(reducer, points, batchSize) {
  for (let start = 0; start < points.length; start += batchSize) {
    await reducer.add(batchOf(points.slice(start, start + batchSize)));
  }
  return reducer.finish();
}

test('what a survey found to be busy changes no sum', SLOW, async () => {
  const between = (min, max, unit) => fc.integer({ min, max }).map((units) => units * unit);
  const coordinate = between(-12, 12, 0.25);
  const time = between(-300, 300, DAY / 2);
  const point = fc.record({ x: coordinate, y: coordinate, time, weight: between(-1, 4, 0.5) });
  const period = fc.record({
    unit: fc.constantFrom('seconds', 'months'),
    origin: time,
    from: fc.option(between(-300, 0, DAY / 2), { nil: -Infinity }),
    to: fc.option(between(1, 300, DAY / 2), { nil: Infinity }),
  });
  const setting = fc.record({
    period: fc.option(period, { nil: undefined }),
    box: fc.constantFrom(undefined, { minX: -2, minY: -1, maxX: 1, maxY: 4 }, { minX: 4, minY: 0, maxX: 5, maxY: 0 }),
    area: fc.tuple(coordinate, coordinate, coordinate, coordinate),
    times: fc.tuple(between(-300, 0, DAY / 2), between(0, 300, DAY / 2)),
    weighted: fc.boolean(),
    batchSize: fc.integer({ min: 1, max: 99 }),
  });
  const comparable = ({ sums: { x, y, starts, steps, values }, earliest, latest, ...coverage }, hasTime) => {
    const cellsAt = (place) =>
      Array.from(steps.subarray(starts[place], starts[place + 1]), (step, i) =>
        [x[place], y[place], step, values[starts[place] + i]].join(),
      ).sort();
    return { ...coverage, times: hasTime && [earliest, latest], cells: [...x.keys()].flatMap(cellsAt) };
  };

  const points = fc.array(point, { minLength: 100, maxLength: 400 });
  const property = fc.asyncProperty(
    points,
    setting,
    async (points, { box, area, times, weighted, batchSize, ...drawn }) => {
      const grid = { kind: 'grid', sizeX: 0.5, sizeY: 0.75, nudge: 1e-9, box };
      const period = drawn.period && { ...drawn.period, length: drawn.period.unit === 'months' ? 2 : 7 * DAY };
      const binning = { places: grid, period, weighted };
      const plain = await reduced(new Binner(binning), points, batchSize);
      const busy = await reduced(new Binner({ ...binning, busy: { points: 1e6, area, times } }), points, batchSize);
      expect(comparable(busy, Boolean(period))).toEqual(comparable(plain, Boolean(period)));
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 150 });
});

describe('a survey', () => {
  const ALWAYS = { from: -Infinity, to: Infinity };
  const countsOf = (keys) => {
    const counts = new Map();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    return counts;
  };
  const textOf = (counts) => [...counts].map(String).sort().join(' ');
  const pairsText = ({ x, y, counts }) => textOf(Array.from(counts, (count, i) => [`${x[i]},${y[i]}`, count]));

  function expectSurveyOf(points, { shift, bins, hours }) {
    const binsAt = (halvings) => {
      const binOf = (degrees) => Math.floor((degrees * BINS_PER_DEGREE) / 2 ** halvings);
      return countsOf(points.map(({ x, y }) => `${binOf(x)},${binOf(y)}`));
    };
    // A difference between such long texts would take minutes to show.
    expect(pairsText(bins) === textOf(binsAt(shift))).toBe(true);
    expect(pairsText(hours) === textOf(countsOf(points.map(({ time }) => `${Math.floor(time / 3600)},0`)))).toBe(true);
    expect(bins.counts.length).toBeLessThanOrEqual(MOST_BINS);
    if (shift > 0) expect(binsAt(shift - 1).size).toBeGreaterThan(MOST_BINS);
  }

  const random = seededRandom(9);
  const around = (reach) => (random() - 0.5) * reach;
  const drawn = (count, place) => Array.from({ length: count }, () => ({ ...place(), time: around(4e9) }));

  test.each([
    ['a town around 0,0', drawn(120_001, () => ({ x: around(0.01), y: around(0.01) }))],
    ['the world', drawn(120_001, () => ({ x: around(720), y: around(180) }))],
    ['whole degrees, which all want the same slots', drawn(9001, () => ({ x: Math.round(around(360)), y: 7 }))],
  ])('of %s has the finest bins that are few enough, also when it is taken in parts', SLOW, async (_, points) => {
    const surveyOf = (some) => reduced(new Surveyor({ period: ALWAYS }), some, 32_768);
    expectSurveyOf(points, await surveyOf(points));
    expectSurveyOf(points, mergeSurveys([await surveyOf(points.slice(0, 999)), await surveyOf(points.slice(999))]));
  });

  test('leaves out what is beyond its bounds or its period', async () => {
    const points = drawn(5000, () => ({ x: around(4), y: around(4) }));
    const scope = { bounds: [1, 1, -1, 0], period: { from: 0, to: 1e9 } };
    const inScope = points.filter(({ x, y, time }) => Math.abs(x) <= 1 && y >= 0 && y <= 1 && time >= 0 && time < 1e9);
    expectSurveyOf(inScope, await reduced(new Surveyor(scope), points, 777));
  });
});

test('suspect rows are found and dropped wherever they stand', () => {
  const degrees = fc.constantFrom(0, 1, -90, 90.5, 360, -361, Number.NaN);
  const kept = new KeptColumns();
  const property = fc.property(fc.array(fc.record({ x: degrees, y: degrees })), fc.boolean(), (points, zeroX) => {
    const isSound = ({ x, y }) => Math.abs(x) <= 360 && Math.abs(y) <= 90 && !(zeroX && x === 0);
    const batch = batchOf(points);
    const suspects = kept.suspectsOf(batch, zeroX);
    expect(suspects).toEqual([...points.keys()].filter((row) => !isSound(points[row])));
    kept.copyWithout(batch, suspects, ['x', 'y']);
    const left = points.filter(isSound);
    expect(left.map((_, row) => ({ x: kept.x[row], y: kept.y[row] }))).toEqual(left);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
