// Turns a --time-format, which is a date-fns pattern, into a regular expression that Spark can run.
// Java's own date patterns look alike, but are stricter about leading zeros.

import type { Spelling, TimePart } from '../../../../input/columns/values/time.js';
import { MONTH_NAMES, MONTHS } from '../../../../input/columns/values/time.js';
import type { HotspotError } from '../../../../messages/errors.js';
import { failure } from '../../../../messages/errors.js';
import { quoted } from '../../../../messages/phrases.js';
import { OR_RUN_LOCALLY } from '../../remedies.js';

/** A run of one letter, text in single quotes, or any other character. */
const TOKEN = /([a-zA-Z])\1*|''|'(''|[^'])+('|$)|./gs;
const ONE_OR_TWO_DIGITS = String.raw`(\d{1,2})`;

/** What date-fns takes for each token. A single letter takes a second digit only if the number stays in range. */
const TOKEN_RULES: Record<string, [regex: string, part: TimePart]> = {
  yyyy: [String.raw`([1-9]\d{3})`, 'year'],
  yy: [ONE_OR_TWO_DIGITS, 'year'],
  M: [String.raw`(1[0-2]|0?\d)`, 'month'],
  MM: [ONE_OR_TWO_DIGITS, 'month'],
  MMM: [`(${MONTHS.join('|')})`, 'month'],
  MMMM: [`(${[...MONTH_NAMES, ...MONTHS].join('|')})`, 'month'],
  d: [String.raw`(3[01]|[0-2]?\d)`, 'day'],
  dd: [ONE_OR_TWO_DIGITS, 'day'],
  H: [String.raw`(2[0-3]|[01]?\d)`, 'hour'],
  HH: [ONE_OR_TWO_DIGITS, 'hour'],
  h: ['(1[0-2]|0?[1-9])', 'hour'],
  hh: [String.raw`(1[0-2]|0[1-9]|[1-9](?!\d))`, 'hour'],
  m: [String.raw`([0-5]?\d)`, 'minute'],
  mm: [ONE_OR_TWO_DIGITS, 'minute'],
  s: [String.raw`([0-5]?\d)`, 'seconds'],
  ss: [ONE_OR_TWO_DIGITS, 'seconds'],
  a: [String.raw`(?=(.))(?:[ap](?:\.?[\s\h]?m\.?)?|noon|midnight)`, 'half'],
};

/** Refuses a pattern that Spark cannot read as the embedded engine does. */
export function spellingOf(timeFormat: string): Spelling {
  const parts: TimePart[] = [];
  let regex = '';
  for (const token of timeFormat.match(TOKEN) ?? []) {
    if (Object.hasOwn(TOKEN_RULES, token)) {
      const [tokenRegex, part] = TOKEN_RULES[token];
      // Atomic, for date-fns never gives back what a token has taken.
      regex += `(?>${tokenRegex})`;
      parts.push(part);
    } else if (token.startsWith('S')) {
      regex += String.raw`\d{1,${token.length}}+`;
    } else if (/^[a-z]/i.test(token)) {
      throw unsupported(timeFormat, `has ${token}`);
    } else {
      regex += literalRegex(token);
    }
  }
  if (!parts.includes('year') || !parts.includes('month')) throw unsupported(timeFormat, 'lacks a year or a month');
  return { pattern: `^${regex}$`, parts };
}

/** Two quotes stand for one, and the case of letters matters. */
function literalRegex(token: string): string {
  const inside = token === "''" ? token : token.replace(/^'|'$/g, '');
  const escaped = inside.replaceAll("''", "'").replace(/[^\p{L}\d]/gu, '\\$&');
  return `(?-i:${escaped})`;
}

function unsupported(timeFormat: string, problem: string): HotspotError {
  return failure(
    `--time-format ${quoted(timeFormat)} ${problem}, which Spark cannot read identically`,
    `On Spark, use yyyy, yy, MM, MMM, dd, HH, hh, mm, ss, SSS and a; ${OR_RUN_LOCALLY}.`,
  );
}
