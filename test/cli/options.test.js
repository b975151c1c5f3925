import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HotspotError } from '../../src/base/errors.ts';
import { filterOptions } from '../../src/input/options.ts';
import { TASKS } from '../../src/tasks/list.ts';

const PIECES = [
  ...'019.,-+:eET "=<>!~{}\n\0é',
  ...['km', 'm', 'mi', 'h', 'd', 'w', 'mo', 'auto', 'none', 'all', 'mon', 'sun', 'Infinity', 'NaN', 'constructor'],
  ...['1e999', '1e308', '180', '24', '2015-01-31', '2015-', '18:00', 'Z', '1,2,3,4', 'https://', '{z}{x}{y}'],
];
const texts = fc.oneof(fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 5 }), fc.string({ unit: 'binary' }));
const withValues = [...new Set(TASKS.flatMap(({ options }) => Object.values(options)))].filter(({ flags }) =>
  flags.includes('<'),
);

const leavesOf = (value) => (typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : [value]);

test.each(withValues.map((option) => [option.flags, option]))(
  '%s takes any text or refuses it by name',
  (flags, option) => {
    const isTakenOrRefused = (text) => {
      let value;
      try {
        value = option.parse(text);
      } catch (error) {
        expect(error).toBeInstanceOf(HotspotError);
        expect(error).toMatchObject({ kind: 'usage', message: expect.stringContaining(flags.split(' ')[0]) });
        return;
      }
      expect(value).toBeDefined();
      expect(leavesOf(value).some(Number.isNaN)).toBe(false);
    };
    fc.assert(fc.property(texts, isTakenOrRefused), { seed: 7, numRuns: 300 });
  },
);

test('a day that is named twice counts once', () => {
  expect(filterOptions.days.parse('mon-fri,mon,tue')).toEqual([0, 1, 2, 3, 4]);
});

test('spaces may stand around an hour, but not inside one', () => {
  expect(filterOptions.hours.parse(' 7:30 - 9 ')).toEqual({ from: 450, to: 540 });
  expect(() => filterOptions.hours.parse('1 2-3')).toThrow('not valid');
});
