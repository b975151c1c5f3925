import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { read } from '../support/read.js';
import { describeReal, real, text } from '../support/run.js';

const DAY = 86_400;
const tableOf = (path) => (process.env.HOTSPOT_REFERENCE_DATA ? parse(text(real(path)), { columns: true }) : []);
const dayOf = (date) => Date.parse(date) / 1000 / DAY;
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The points that are on the globe and not at 0,0, whether or not they have a date. */
async function placesOf(file, options) {
  return (await read(real(`portals/${file}`), { time: 'no', position: 'real places', options })).points;
}

describeReal("the portals' files", () => {
  for (const expected of tableOf('expected/portals.csv')) {
    const { file } = expected;
    const [, key, value] = /^--(\w+) (.*)/.exec(expected.options_allowed) ?? [];
    const options = key ? { [key]: value } : {};

    test(`${file} gives its points`, async () => {
      const points = await placesOf(file, options);
      expect(points.length).toBe(Number(expected.points));
      for (const [axis, mean] of [expected.mean_lon, expected.mean_lat].entries()) {
        expect(Math.abs(sum(points.map((point) => point[axis])) / points.length - mean)).toBeLessThan(5e-5);
      }
    });

    test(`${file} gives its dates`, async () => {
      const settings = { position: 'real places', timeOfDay: false, options };
      const { points } = await read(real(`portals/${file}`), settings);
      const days = points.flatMap(([, , time]) => (time === undefined ? [] : Math.floor(time / DAY)));
      expect(days.length).toBe(Number(expected.with_a_date));
      if (days.length === 0) return;
      expect([Math.min(...days), Math.max(...days)]).toEqual([expected.first_day, expected.last_day].map(dayOf));
      expect(sum(days)).toBe(Number(expected.sum_of_days_since_1970));
    });
  }

  test('the Toronto collisions fall in the hours of TIME, on the day of DATE', async () => {
    const path = 'portals/toronto_fatal_collisions.csv';
    const expected = tableOf(path).map(({ DATE, TIME }) => {
      const day = dayOf(DATE.slice(0, 10).replaceAll('/', '-'));
      return day * DAY + Math.floor(TIME / 100) * 3600 + (TIME % 100) * 60;
    });
    expect((await read(real(path))).points.map(([, , time]) => time)).toEqual(expected);
  });
});
