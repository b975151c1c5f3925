// How values are written on the command line.

import { daysStep, hoursStep, monthsStep, type TimeStep, weeksStep } from '../analysis/cube/period.js';
import { type Distance, isOnGlobe, type Point, type Rectangle } from '../analysis/geometry/geometry.js';
import { usageError } from '../base/errors.js';
import type { Syntax } from '../base/options.js';
import { grouped } from '../base/phrases.js';
import { ZoneClock } from '../base/time-zone.js';
import { NUMBER, parseNumber } from './columns/values/number.js';
import { parseTypedTime } from './columns/values/time.js';

const MEASURE = new RegExp(`^(${NUMBER}) ?(km|m|mi)?$`, 'i');
const TO_KM: Record<string, (length: number) => number> = {
  m: (metres) => metres / 1000,
  km: (kilometres) => kilometres,
  mi: (miles) => miles * 1.609344,
};

function numbers<Tuple extends number[]>(count: Tuple['length'], form: string): Syntax<Tuple> {
  const read = (text: string) => {
    const values = text.split(',').map((part) => parseNumber(part.trim()));
    return values.length === count && !values.some(Number.isNaN) ? (values as Tuple) : undefined;
  };
  return { form, read };
}

export const point = numbers<Point>(2, 'a point as x,y, such as -73.98,40.75');
export const rectangle = numbers<Rectangle>(4, 'a rectangle as x1,y1,x2,y2, such as -74.02,40.70,-73.97,40.76');

/** Text with a comma is a path only if it ends in an extension. */
export const rectangleOrPath: Syntax<Rectangle | string> = {
  form: `${rectangle.form}, or a file of polygons`,
  read: (text) => (/^[^,]*[a-z][^,]*$|\.[a-z]\w*$|^-$/i.test(text) ? text : rectangle.read(text)),
};

export const probability: Syntax<number> = {
  form: 'a p above 0 and up to 1, such as 0.01',
  read: (text) => (parseNumber(text) > 0 && parseNumber(text) <= 1 ? parseNumber(text) : undefined),
};

export const distance: Syntax<Distance> = {
  form: "a distance of 0 or more, in the coordinates' own units (0.01) or on the globe (500m, 2km, 1mi)",
  read(text) {
    const [, number, unit] = MEASURE.exec(text.trim().toLowerCase()) ?? [];
    const value = Number(number);
    if (!(value >= 0 && value < Infinity)) return undefined;
    if (!unit) return { metric: 'planar', length: value };
    return { metric: 'great circle', length: TO_KM[unit](value) };
  },
};

/** In kilometres. */
export const radius: Syntax<number> = {
  form: 'a length with its unit (100m, 2km, 1mi), 0',
  read(text) {
    const size = distance.read(text);
    return size && (size.metric === 'great circle' || size.length === 0) ? size.length : undefined;
  },
};

export function checkInDegrees(what: string, centre: Point, { metric }: Distance): void {
  if (metric === 'planar' || isOnGlobe(...centre)) return;
  throw usageError(
    `${what}: ${centre} is not in degrees, which a distance with a unit needs`,
    'Write longitude,latitude.',
  );
}

export const cellSize: Syntax<Distance> = {
  form: 'degrees from 0.000001 to 180 (0.01), a length with its unit from 0.2m up (200m, 1km, 0.5mi)',
  read(text) {
    const size = distance.read(text);
    const [least, most] = size?.metric === 'planar' ? [1e-6, 180] : [2e-4, 20_000];
    return size && size.length >= least && size.length <= most ? size : undefined;
  },
};

const STEPS_BY_UNIT: Record<string, (count: number) => TimeStep> = {
  h: hoursStep,
  d: daysStep,
  w: weeksStep,
  mo: monthsStep,
};

export const timeStep: Syntax<TimeStep | 'none'> = {
  form: 'a whole number of hours, days, weeks or months (6h, 1d, 2w, 1mo), none',
  read(text) {
    if (text.toLowerCase() === 'none') return 'none';
    const [, count, unit] = /^([1-9]\d{0,4})(h|d|w|mo)$/.exec(text.toLowerCase()) ?? [];
    return unit ? STEPS_BY_UNIT[unit](Number(count)) : undefined;
  },
};

export const timeZone: Syntax<string> = {
  form: 'the IANA name of a time zone, such as America/New_York, Europe/Berlin or UTC',
  read(text) {
    try {
      return ZoneClock.of(text) && text;
    } catch {
      return undefined;
    }
  },
};

export const moment: Syntax<number> = {
  form: 'a date as 2015-01-31, with a time as 2015-01-31T18:00, today, or so long before it as -28d, -8w or -12mo',
  read(text, others) {
    // A zone that is not valid is reported by its own option.
    const zone = typeof others?.timeZone === 'string' ? timeZone.read(others.timeZone) : undefined;
    const time = /^\d{4}-|^\D/.test(text) ? parseTypedTime(text, zone) : Number.NaN;
    return Number.isNaN(time) ? undefined : time;
  },
};

export const period: Syntax<{ from: number; to?: number }> = {
  form: 'FROM,TO as in 2023-01-01,2024-01-01, where TO is excluded and may be left off',
  read(text, others) {
    const ends = text
      .replace(/,\s*$/, '')
      .split(',')
      .map((end) => moment.read(end.trim(), others));
    const [from, to] = ends;
    return from === undefined || ends.length > 2 || ends.includes(undefined) ? undefined : { from, to };
  },
};

export function wholeNumber(least: number, most = 1_000_000): Syntax<number> {
  const read = (text: string) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;
  return { form: `a whole number from ${least} to ${grouped(most)}`, read };
}

export const rowLimit: Syntax<number> = {
  form: 'a whole number from 1 up, or all',
  read(text) {
    if (text.toLowerCase() === 'all') return Infinity;
    return /^0*[1-9]\d*$/.test(text) ? Number(text) : undefined;
  },
};

export const delimiter: Syntax<string> = {
  form: "one ASCII character that is no letter, digit or quote, such as ';', or tab",
  read(text) {
    if (/^(tab|\\t)$/i.test(text)) return '\t';
    const isOneAsciiCharacter = text.length === 1 && text > '\0' && text < '\x7f';
    return isOneAsciiCharacter && !/["\r\n\da-z]/i.test(text) ? text : undefined;
  },
};

/** Windows's numbers for the code pages that TextDecoder knows only by name. */
const CODE_PAGES: Record<string, string> = {
  874: 'windows-874',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

export const encoding: Syntax<string> = {
  form: 'the name of an encoding, such as utf-8, utf-16le, windows-1252 or shift_jis',
  read(text) {
    const [, number] = /^(?:cp|ms|windows)-?(\d+)$/i.exec(text) ?? [];
    try {
      return new TextDecoder(CODE_PAGES[number] ?? text).encoding;
    } catch {
      return undefined;
    }
  },
};

export const tileUrl: Syntax<string> = {
  form: 'a tile address with {z}, {x} and {y}, such as https://tiles.example.org/{z}/{x}/{y}.png',
  read(text) {
    const isTemplate = /^https?:\/\/\S+$/.test(text) && [/\{z\}/, /\{x\}/, /\{-?y\}/].every((part) => part.test(text));
    return isTemplate && !/\{(?!(z|x|-?y|s|r)\})/.test(text) ? text : undefined;
  },
};
