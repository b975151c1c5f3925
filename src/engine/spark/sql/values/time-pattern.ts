// Turns a --time-format, which is a date-fns pattern, into a regular expression that Spark can run.
// Java's own date patterns look alike, but are stricter about leading zeros.

import type { Spelling, TimePart } from '../../../../input/columns/values/time.js';
import { MONTH } from '../../../../input/columns/values/time.js';
import type { HotspotError } from '../../../../messages/errors.js';
import { failure } from '../../../../messages/errors.js';
import { quoted } from '../../../../messages/phrases.js';
import { OR_RUN_LOCALLY } from '../../remedies.js';

/** A run of one letter, text in single quotes, or any other character. */
const TOKEN = /([a-zA-Z])\1*|'[^']*'|./gs;
const ONE_OR_TWO_DIGITS = String.raw`(\d{1,2}+)`;

const TOKEN_RULES: { token: RegExp; regex: string; part?: TimePart }[] = [
  { token: /^yyyy$/, regex: String.raw`([1-9]\d{3})`, part: 'year' },
  { token: /^yy$/, regex: ONE_OR_TWO_DIGITS, part: 'year' },
  { token: /^MM?$/, regex: ONE_OR_TWO_DIGITS, part: 'month' },
  { token: /^MMMM?$/, regex: MONTH, part: 'month' },
  { token: /^dd?$/, regex: ONE_OR_TWO_DIGITS, part: 'day' },
  { token: /^(HH?|hh?)$/, regex: ONE_OR_TWO_DIGITS, part: 'hour' },
  { token: /^mm?$/, regex: ONE_OR_TWO_DIGITS, part: 'minute' },
  { token: /^ss?$/, regex: ONE_OR_TWO_DIGITS, part: 'seconds' },
  { token: /^S+$/, regex: String.raw`\d+` },
  { token: /^a$/, regex: String.raw`([AP])\.?M\.?`, part: 'half' },
];

/** Refuses a pattern that Spark cannot read as the embedded engine does. */
export function spellingOf(timeFormat: string): Spelling {
  const parts: TimePart[] = [];
  let regex = '';
  for (const token of timeFormat.match(TOKEN) ?? []) {
    const isLiteral = !/^[a-z]/i.test(token);
    if (isLiteral) {
      regex += literalRegex(token);
      continue;
    }
    const rule = TOKEN_RULES.find((each) => each.token.test(token));
    if (!rule) throw unsupported(timeFormat, `has ${token}`);
    regex += rule.regex;
    if (rule.part) parts.push(rule.part);
  }
  if (!parts.includes('year') || !parts.includes('month')) throw unsupported(timeFormat, 'lacks a year or a month');
  return { pattern: `^${regex}$`, parts };
}

function literalRegex(token: string): string {
  // Quotes with nothing between them stand for a quote.
  const text = token.replaceAll("'", '') || "'";
  return text.replace(/[^\p{L}\d]/gu, '\\$&');
}

function unsupported(timeFormat: string, problem: string): HotspotError {
  return failure(
    `--time-format ${quoted(timeFormat)} ${problem}, which Spark cannot read identically`,
    `On Spark, use yyyy, yy, MM, MMM, dd, HH, hh, mm, ss, SSS and a; ${OR_RUN_LOCALLY}.`,
  );
}
