// `--time-format`. Loaded only when it is given, for date-fns takes a while to load.

import { utc } from '@date-fns/utc';
import { format } from 'date-fns/format';
import { enUS } from 'date-fns/locale/en-US';
import { parse } from 'date-fns/parse';
import { usageError } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import { fromEpoch } from './time.js';

const EXAMPLE = "The pattern is date-fns's, such as 'dd.MM.yyyy HH:mm' or 'M/d/yy h:mm a'.";
/** Fills in what a pattern leaves out. A two-digit year falls within 50 years of it: 1969 to 2068. */
const REFERENCE = Date.UTC(2019, 0, 1);
/** Far longer than any time. The search for an offset is slow in long text. */
const LONGEST = 1000;

/** Under MMM, date-fns would take a bare initial too, and J for January. */
const WITHOUT_INITIALS: typeof enUS = {
  ...enUS,
  match: {
    ...enUS.match,
    month: (text, options) => (options?.width === 'narrow' ? null : enUS.match.month(text, options)),
  },
};

export function patternParser(pattern: string): (text: string) => number {
  const tokens = pattern.replace(/'[^']*'/g, '');
  checkPattern(pattern, tokens);
  const hasZone = /x/i.test(tokens);
  const locale = /MMMMM|LLLLL/.test(tokens) ? enUS : WITHOUT_INITIALS;
  let lastText = '';
  let lastTime = Number.NaN;
  return (text) => {
    if (text.length > LONGEST) return Number.NaN;
    // date-fns is slow, and sorted files repeat their times.
    if (text !== lastText) {
      lastText = text;
      const date = parse(hasZone ? withoutOffset(text) : text, pattern, REFERENCE, { in: utc, locale });
      // To date-fns, `15` under yyyy is the year 15.
      lastTime = date.getUTCFullYear() < 1000 ? Number.NaN : fromEpoch(date.getTime(), 1000);
    }
    return lastTime;
  };
}

/** Zeroes the offset from UTC, for a time is first taken on the clock as written. */
function withoutOffset(text: string): string {
  return text.replace(/(?<=:\d\d(?:\.\d+)? ?|\d{4} ?)[+-]\d\d(?::?\d\d)?(?= \d{4}$|$)/, (offset) =>
    offset.replace(/\d/g, '0'),
  );
}

function checkPattern(pattern: string, tokens: string): void {
  const problem = (cause: string) => usageError(`--time-format ${quoted(pattern)}: ${cause}`, EXAMPLE);
  if (/[YD%]/.test(tokens)) throw problem('write yyyy for the year and dd for the day');
  if (tokens.includes('h') && !/[abB]/.test(tokens)) throw problem('h counts to 12 and needs a; H counts to 24');
  // t and T are timestamps, and P is a whole date.
  const hasWholeDate = /[tTP]/.test(tokens);
  const hasYearAndMonth = /[yu]/.test(tokens) && /[ML]/.test(tokens);
  if (!hasWholeDate && !hasYearAndMonth) {
    throw problem('it needs a year (yyyy) and a month (MM; mm is the minute)');
  }
  try {
    parse(format(REFERENCE, pattern, { in: utc }), pattern, REFERENCE, { in: utc });
  } catch (error) {
    throw problem((error as Error).message);
  }
}
