import { posix, win32 } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pathOfFileUrl, patternOf } from '../../../src/input/sources/list-files.ts';

test.each([
  ['data\\2024\\*.csv', '', 'data/2024/*.csv', false],
  ['..\\data/**\\*.csv', '', '../data/**/*.csv', false],
  ['D:\\trips (old)\\*.csv', 'D:/', 'D:/trips (old)/*.csv', true],
  ['\\\\server\\share\\*.csv', '//server/share/', '//server/share/*.csv', true],
  ['\\data\\*.csv', '', '/data/*.csv', true],
])('on Windows, the pattern %s', (typed, volume, text, isAbsolute) => {
  expect(patternOf(typed, win32)).toEqual({ volume, text, isAbsolute });
});

test('elsewhere, a backslash stays and there are no drives', () => {
  expect(patternOf('C:/a\\[1\\]*', posix)).toEqual({ volume: '', text: 'C:/a\\[1\\]*', isAbsolute: false });
  expect(patternOf('//a/b/*', posix)).toEqual({ volume: '', text: '//a/b/*', isAbsolute: true });
});

test('a file URL names a drive only on Windows', () => {
  expect(pathOfFileUrl('file:///C:/my%20data/100%.csv', win32)).toBe('C:/my data/100%.csv');
  expect(pathOfFileUrl('file:///C:/a.csv', posix)).toBe('/C:/a.csv');
});

test('any name comes back from its file URL', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a2F %?#+:é東😀'), minLength: 1 });
  const comesBack = (text) => pathOfFileUrl(pathToFileURL(`/data/${text}`).href, posix) === `/data/${text}`;
  fc.assert(fc.property(name, comesBack), { seed: 1, numRuns: 1000 });
});
