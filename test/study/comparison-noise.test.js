// @module-tag slow

import { expect, test } from 'vitest';
import { library } from '../support/built-library.js';
import { alarmRate } from '../support/comparisons.js';

test.each([
  'no change',
  'events in clumps',
  'the whole city grows',
  'periods of 100 and 20 days, in clumps',
  'one risk for very unequal populations',
  'a tenth of the rows everywhere',
])('with %s, about one run in twenty raises an alarm', async (name) => {
  // Of 200 runs at 5%, more than 19 do so in one set of seeds in 400.
  expect(await alarmRate(library, name, 200)).toBeLessThan(0.1);
});

test.each(['a neighbourhood doubles', 'a risk of 1.5 in five zones'])('%s is found', async (name) => {
  expect(await alarmRate(library, name, 20)).toBeGreaterThanOrEqual(0.9);
});
