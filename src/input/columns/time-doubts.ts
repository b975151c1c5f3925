// Where times are read as they are written, and may still not mean what the user takes them for.

import { withinHalfTurn } from '../../analysis/geometry/geometry.js';
import { median } from '../../analysis/statistics/summaries.js';
import { DAY, midnight } from '../../base/calendar.js';
import { quoted, shellWord } from '../../base/phrases.js';
import { ZoneClock } from '../../base/time-zone.js';
import {
  type Columns,
  columnLabel,
  type InputOptions,
  type Position,
  positionColumns,
  type TimeColumns,
} from './columns.js';
import { lacksTimeOfDay } from './find-clock.js';
import { tripEndOf } from './find-zone-id.js';
import { namesBookkeeping, namesTime, wordsOf } from './names.js';
import type { Sample } from './sample.js';
import { offsetInStyle, parseInStyle } from './time-style.js';
import { secondOfDay } from './values/time.js';

/** Nearer than this to Greenwich, a place may well keep UTC. */
const FAR_DEGREES = 15;
/** Points that lie further apart have no one local clock. */
const WIDEST_DEGREES = 60;
/** Such as CST, which is that of Chicago, Havana and Shanghai. */
const ZONE_ABBREVIATION = /([A-Z]{2,4}T|MSK|MES?Z)$/;
/** Thailand's years for the present. */
const BUDDHIST_ERA = { middle: midnight(2550, 1, 1), reach: 50 * 365 * DAY };

/** What the first rows show. */
export function doubtsAboutTime(
  sample: Sample,
  position: Position,
  time: TimeColumns,
  options: InputOptions,
): string[] {
  const doubts = [
    mixedLayouts(sample, time),
    movedDates(sample, time),
    unmovedTimes(sample, time),
    buddhistYears(sample, time),
  ];
  if (options.time === undefined) doubts.push(bookkeeping(sample, time), otherEndOfTrip(sample, position, time));
  return doubts.flatMap((doubt) => (doubt ? `${sample.file}: ${doubt}` : []));
}

function bookkeeping(sample: Sample, { column }: TimeColumns): string | undefined {
  if (!namesBookkeeping(sample.names?.[column] ?? '')) return undefined;
  return `the time is taken from ${sample.label(column)}, which may not be when things happened. Confirm or change that with --time.`;
}

function otherEndOfTrip(sample: Sample, position: Position, { column }: TimeColumns): string | undefined {
  const place = sample.label(positionColumns(position)[0]);
  if (tripEndOf(place) !== 'end' || tripEndOf(sample.label(column)) !== 'start') return undefined;
  const ending = sample.names?.find((name) => namesTime(name) && tripEndOf(name) === 'end');
  if (ending === undefined) return undefined;
  return `${place} is where a trip ends, and ${sample.label(column)} is when it starts\n  For when it ends, add --time ${shellWord(ending)}`;
}

/** A spreadsheet that expects the year first turns 7/9/13 into 2007/9/13, and leaves 6/23/13 as it is. */
function mixedLayouts(sample: Sample, { column, style }: TimeColumns): string | undefined {
  const values = style.kind === 'text' ? sample.values(column) : [];
  const yearFirst = values.find((value) => /^\d{4}[-/.]\d/.test(value));
  const yearLast = values.find((value) => /^\d\d?[-/.]\d\d?[-/.]\d/.test(value));
  if (!yearFirst || !yearLast) return undefined;
  return `${sample.label(column)} mixes two layouts, as in ${quoted(yearFirst)} and ${quoted(yearLast)}\n  A spreadsheet may have swapped the parts of some dates. Check them against their source.`;
}

function movedDates(sample: Sample, time: TimeColumns): string | undefined {
  const { column, style, zone } = time;
  const [example] = sample.values(column, 1);
  if (!zone || example === undefined || !lacksTimeOfDay(sample, time)) return undefined;
  const written = parseInStyle(example, style);
  if (secondOfDay(written) !== 0 || !(ZoneClock.of(zone).moved(written, offsetInStyle(example, style)) < written))
    return undefined;
  return `every time in ${sample.label(column)} is midnight in UTC, which --time-zone moves to the day before\n  If they are dates alone, leave it out.`;
}

/** Where the values or their column's name speak of a zone, and give no offset. */
function unmovedTimes(sample: Sample, { column, style, zone }: TimeColumns): string | undefined {
  if (!zone || !sample.mostly(column, (value) => Number.isNaN(offsetInStyle(value, style)))) return undefined;
  const label = sample.label(column);
  const abbreviation = ZONE_ABBREVIATION.exec(sample.values(column, 1)[0])?.[0];
  if (abbreviation) {
    return `the times in ${label} are in ${abbreviation}, which is no sure offset, so --time-zone leaves them as they are\n  To move them, write the offset instead, as in -05:00.`;
  }
  if (!wordsOf(label).some((word) => word === 'utc' || word === 'gmt')) return undefined;
  return `the times in ${label} name no zone, so --time-zone leaves them as they are\n  If they are in UTC, end each with a Z.`;
}

function buddhistYears(sample: Sample, { column, style }: TimeColumns): string | undefined {
  const isOfThatEra = (value: string) =>
    Math.abs(parseInStyle(value, style) - BUDDHIST_ERA.middle) < BUDDHIST_ERA.reach;
  if (style.kind !== 'text' || !sample.mostly(column, isOfThatEra)) return undefined;
  return `dates such as ${quoted(sample.values(column, 1)[0])} look like those of the Buddhist era, and are taken as written\n  For true weekdays and leap days, take 543 from each year.`;
}

/** `longitudes` are of some points. It does not name the file, as a folder of them has this to say only once. */
export function utcWarning(
  { columns, offset, statedZone }: { columns: Columns; offset?: number; statedZone?: string },
  longitudes: number[],
): string | undefined {
  const { time, names } = columns;
  if (!time || time.zone || offset !== 0) return undefined;
  const spread = Math.max(...longitudes) - Math.min(...longitudes);
  const isFar = Math.abs(withinHalfTurn(median(longitudes))) > FAR_DEGREES && spread < WIDEST_DEGREES;
  if (!isFar && !statedZone) return undefined;
  const remedy = statedZone
    ? `For the zone that the file states, add --time-zone ${statedZone}`
    : "Add --time-zone with the place's IANA name, as in Continent/City. If they are local after all, add --time-zone UTC";
  return `the times in ${columnLabel(names, time.column)} are marked as UTC, and if they are, their hours and weekdays are not the local ones\n  ${remedy}`;
}
