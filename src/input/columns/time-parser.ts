import type { TimeStyle } from './columns.js';
import { parseNumber } from './values/number.js';
import { fromDayNumber, fromEpoch, parseTime } from './values/time.js';

export type TimeParser = (text: string) => number;

/** Reads one field. A date in parts has no such field, so all text is then NaN. */
export async function timeParser(style: TimeStyle): Promise<TimeParser> {
  if (style.kind === 'pattern') return (await import('./values/time-pattern.js')).patternParser(style.pattern);
  return (text) => parseInStyle(text, style);
}

/** For the styles that need no library. */
export function parseInStyle(text: string, style: TimeStyle): number {
  if (style.kind === 'text') return parseTime(text, style.order);
  if (style.kind === 'epoch') return fromEpoch(parseNumber(text), style.perSecond);
  if (style.kind === 'day number') return fromDayNumber(parseNumber(text, text.includes(',')));
  return Number.NaN;
}
