// The parsers of single fields: a random value, written in a random way, is read back.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HotspotError } from '../../../src/base/errors.ts';
import { axisName, datePartName, timeRank } from '../../../src/input/columns/names.ts';
import { Sample } from '../../../src/input/columns/sample.ts';
import { detectStyle } from '../../../src/input/columns/time-style.ts';
import { parseDay, parseMonth, parseYear } from '../../../src/input/columns/values/date-parts.ts';
import { parseDegreePair, parseDegrees } from '../../../src/input/columns/values/degrees.ts';
import { parseNumber } from '../../../src/input/columns/values/number.ts';
import { parsePoint } from '../../../src/input/columns/values/point.ts';
import { parseClock, parseTime } from '../../../src/input/columns/values/time.ts';
import { patternParser } from '../../../src/input/columns/values/time-pattern.ts';
import { canonicalId } from '../../../src/input/columns/values/zone-id.ts';
import { isValue } from '../../../src/input/formats/text/find-header.ts';
import { isoText, shownAs } from '../../../src/input/formats/xlsx/workbook.ts';
import { LineError } from '../../../src/input/rows/batch.ts';
import { parseRectangles } from '../../../src/input/zones/rectangles.ts';

const holds = (...inputsAndCheck) => fc.assert(fc.property(...inputsAndCheck), { seed: 1, numRuns: 1000 });
const between = (min, max) => fc.integer({ min, max });
const twoDigits = (number) => String(number).padStart(2, '0');

/** From May 2019, when the era of Reiwa began, to 2064. */
const moment = between(1_556_668_800, 2_147_483_647).map((time) => {
  const [year, month, day, hour, minute, second] = new Date(time * 1000).toISOString().split(/\D/).map(Number);
  return { time, year, month, day, hour, minute, second };
});

describe('degrees', () => {
  const angle = (most, letters) =>
    fc.tuple(between(0, most), between(0, 59), between(0, 599), fc.constantFrom(...letters));
  const degreesOf = ([degrees, minutes, tenths, side]) =>
    (degrees + minutes / 60 + tenths / 36_000) * ('SW'.includes(side) ? -1 : 1);
  const spelling = fc.constantFrom(
    ([degrees, minutes, tenths, side]) => `${degrees}°${minutes}′${tenths / 10}″${side}`,
    ([degrees, minutes, tenths, side]) => `${degrees}º ${twoDigits(minutes)}' ${tenths / 10}'' ${side.toLowerCase()}`,
    ([degrees, minutes, tenths, side]) => `${side} ${degrees} ${minutes} ${tenths / 10}`,
    ([degrees, minutes, tenths, side]) => `${degrees}:${minutes}:${Math.floor(tenths / 10)},${tenths % 10}${side}`,
    ([degrees, minutes, tenths, side]) => `${side}${degrees}度${minutes}分${tenths / 10}秒`,
  );

  test('come back on their own axis alone, and as a pair in either order', () => {
    holds(angle(179, 'EW'), angle(89, 'NS'), spelling, fc.boolean(), (lon, lat, write, isLatitudeFirst) => {
      const expected = [lon, lat].map((each) => expect.closeTo(degreesOf(each), 10));
      expect([parseDegrees(write(lon), 'lon'), parseDegrees(write(lat), 'lat')]).toEqual(expected);
      expect(parseDegrees(write(lat), 'lon')).toBeNaN();
      const pair = isLatitudeFirst ? [lat, lon] : [lon, lat];
      expect(parseDegreePair(pair.map(write).join(', '))).toEqual(expected);
    });
  });
});

test('East Asian times come back', () => {
  const halfDay = ({ hour }, morning, afternoon) => `${hour < 12 ? morning : afternoon}${hour % 12 || 12}`;
  const fullWidth = (text) => text.replace(/\d/g, (digit) => String.fromCharCode(0xff10 + Number(digit)));
  const spelling = fc.constantFrom(
    (t) => `${t.year}年${t.month}月${t.day}日 ${t.hour}時${t.minute}分${t.second}秒`,
    (t) => fullWidth(`${t.year}年${t.month}月${t.day}日(月)${t.hour}時${t.minute}分${t.second}秒`),
    (t) =>
      `令和${t.year === 2019 ? '元' : t.year - 2018}年${t.month}月${t.day}日 ${halfDay(t, '午前', '午後')}時${t.minute}分${t.second}秒`,
    (t) =>
      `民國${t.year - 1911}年${t.month}月${t.day}日 星期三 ${halfDay(t, '上午', '下午')}點${t.minute}分${t.second}秒`,
    (t) =>
      `${t.year}. ${t.month}. ${t.day}. ${halfDay(t, '오전 ', '오후 ')}:${twoDigits(t.minute)}:${twoDigits(t.second)}`,
    (t) => `${t.year}년 ${t.month}월 ${t.day}일 ${t.hour}시 ${t.minute}분 ${t.second}초`,
  );
  holds(moment, spelling, (parts, write) => parseTime(write(parts), 'none') === parts.time);
});

test('the parts of a date come back, with a unit, a fraction of zeros, or a name', () => {
  const ending = fc.constantFrom('', '.0', ',00', '月', ' 년');
  const language = fc.constantFrom('en', 'de', 'es', 'fr', 'it', 'nl', 'pt');
  holds(
    moment,
    ending,
    language,
    fc.constantFrom('long', 'short'),
    ({ time, year, month, day }, end, locale, length) => {
      const read = [parseYear(year + end), parseMonth(twoDigits(month) + end), parseDay(day + end)];
      expect(read).toEqual([year, month, day]);
      const name = new Date(time * 1000).toLocaleString(locale, { month: length, timeZone: 'UTC' });
      expect(parseMonth(name.toUpperCase())).toBe(month);
      expect(parseMonth(name.normalize('NFD'))).toBe(month);
    },
  );
});

test("a workbook's number of days comes back as its time, from 1900 and from 1904", () => {
  holds(moment, fc.boolean(), ({ time }, countsFrom1904) => {
    const days = time / 86_400 + (countsFrom1904 ? 24_107 : 25_569);
    expect(isoText(days, 'date and clock', countsFrom1904)).toBe(new Date(time * 1000).toISOString().slice(0, 19));
  });
});

test('two spellings are one zone id only if they are one number', () => {
  const id = fc.oneof(fc.bigInt(0n, 20n), fc.bigInt(2n ** 60n, 2n ** 60n + 20n));
  holds(id, fc.constantFrom('', '+', '00', ' 0'), fc.constantFrom('', '.', '.0', ',00 '), (number, before, after) => {
    expect(canonicalId(before + number + after)).toBe(String(number));
    expect(canonicalId(`0${number}.5`)).toBe(`0${number}.5`);
  });
});

test('any --time-format is refused, or gives whole seconds or none', () => {
  const tokens = fc.constantFrom(
    'yyyy',
    'yy',
    'MM',
    'MMM',
    'dd',
    'HH',
    'h',
    'mm',
    'a',
    'X',
    'T',
    'P',
    'Q',
    "'",
    '-',
    ' ',
    'é',
  );
  const pieces = fc.constantFrom('2015', '01', '31', 'Jan', 'PM', '+05', '-', ' ', '9'.repeat(20));
  let accepted = 0;
  holds(fc.string({ unit: tokens, maxLength: 6 }), fc.string({ unit: pieces }), (pattern, text) => {
    try {
      const time = patternParser(pattern)(text);
      expect(Number.isNaN(time) || Number.isInteger(time)).toBe(true);
      accepted++;
    } catch (error) {
      if (!(error instanceof HotspotError)) throw error;
    }
  });
  expect(accepted).toBeGreaterThan(50);
});

test.each(['d MMM yyyy', 'd MMMM yyyy'])('under %s, an initial is no month, as it may stand for several', (pattern) => {
  expect(['2 Jun 2015', '2 J 2015'].map(patternParser(pattern))).toEqual([Date.UTC(2015, 5, 2) / 1000, Number.NaN]);
});

// A pattern that tries again from every character would take minutes over these.
describe('a long field that repeats itself is', () => {
  const starts = ['', '{Point', '"', '2015-01-31 1:00:00.', 'POINT (', 'a'];
  const repeats = [...'0 ,.:("年', '""', '1 ', 'coordinates":[1,2,', 'year'];
  const fields = starts.flatMap((start) =>
    repeats.map((repeat) => `${start}${repeat.repeat(100_000 / repeat.length)}q`),
  );
  const withZone = patternParser('yyyy-MM-dd H:mm:ss.SX');

  test.each([
    ['number', parseNumber],
    ['point', parsePoint],
    ['angle', (text) => parseDegreePair(text) ?? parseDegrees(text, 'lon')],
    ['time', (text) => parseTime(text, 'none') || parseClock(text, 'HHmmss') || parseMonth(text) || withZone(text)],
    ['column of times', (text) => detectStyle(new Sample('a', undefined, 1, [[text]]), 0, { numbers: true })],
    ['value', (text) => isValue(text.replace('q', '1!'))],
    ['shorter zone id', (text) => canonicalId(text) !== text.trim()],
    ['name of an axis', axisName],
    ['name of a time', (text) => timeRank(text) === 0 || datePartName(text)],
    ['format of dates', (text) => shownAs(164, text) !== 'number'],
  ])('no %s', (_, parse) => {
    expect(fields.filter((field) => parse(field)).map((field) => field.slice(0, 30))).toEqual([]);
  });
});

test.each([
  ['spaces', `a${' '.repeat(300_000)}b`],
  ['tabs', `"a"${'\t'.repeat(100_000)}b`],
  ['quotes', `${'"'.repeat(200_000)}b`],
])('a long line of %s is no rectangle', async (_, line) => {
  await expect(parseRectangles(Buffer.from(`${line}\n`))).rejects.toThrow(LineError);
});
