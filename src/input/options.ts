// The options that say how rows are read, which are kept, and how they are matched with zones.

import { usageError } from '../base/errors.js';
import { anyText, oneOf, optional, repeatable, type Syntax, toggle, type ValuesOf } from '../base/options.js';
import type { Condition, FilterOptions, Hours, InputOptions, Operator } from './columns/columns.js';
import { delimiter, encoding, timeZone } from './syntax.js';

/** The scanner has room for this many columns beside those of the position, the time and the weight. */
export const MOST_CONDITIONS = 20;
const CONDITION = /^\s*(?:"([^"]+)"\s*|([^"=<>~][^=<>~]*?))(!=|<=|>=|==?|<|>|~)(?![=<>])(.*)$/s;
/** Inside double quotes, a quote is written twice. */
const VALUE = /\s*"((?:[^"]|"")*)"\s*(,|$)|(?!\s*")([^,]*)(,|$)/y;
const HOURS = /^(\d\d?)(?::([0-5]\d))? *- *(\d\d?)(?::([0-5]\d))?$/;
const MINUTES_PER_DAY = 24 * 60;
export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

export const condition: Syntax<Condition> = {
  form: `a column, then =, != or ~ and values, or <, <=, > or >= and one value: 'type=theft,"arson, other"' or 'fare>=1234.5'`,
  read(text) {
    const [, quotedColumn, bareColumn, sign, list] = CONDITION.exec(text) ?? [];
    const values = sign ? valuesIn(list) : undefined;
    if (!values) return undefined;
    const operator = (sign === '==' ? '=' : sign) as Operator;
    const isEquality = operator === '=' || operator === '!=';
    if (!isEquality && values.includes('')) return undefined;
    if (/[<>]/.test(operator) && values.length > 1) return undefined;
    return { column: quotedColumn ?? bareColumn.trim(), operator, values };
  },
};

function valuesIn(list: string): string[] | undefined {
  const values: string[] = [];
  VALUE.lastIndex = 0;
  for (;;) {
    const match = VALUE.exec(list);
    if (!match) return undefined;
    const [, inQuotes, commaAfterQuotes, bare, commaAfterBare] = match;
    values.push((bare ?? inQuotes.replaceAll('""', '"')).trim());
    if (!commaAfterQuotes && !commaAfterBare) return values;
  }
}

const hours: Syntax<Hours> = {
  form: 'two different hours from 0 to 24, the first included and the second not, such as 22-6 or 7:30-9',
  read(text) {
    const [, fromHour, fromMinute = 0, toHour, toMinute = 0] = HOURS.exec(text.trim()) ?? [];
    const from = 60 * Number(fromHour) + Number(fromMinute);
    const to = 60 * Number(toHour) + Number(toMinute);
    return from < MINUTES_PER_DAY && to <= MINUTES_PER_DAY && from !== to ? { from, to } : undefined;
  },
};

const days: Syntax<number[]> = {
  form: 'days of the week, as a range or a list: mon-fri, or sat,sun',
  read(text) {
    const chosen: number[] = [];
    for (const range of text.split(',')) {
      const ends = range.split('-').map(weekdayNumber);
      if (ends.length > 2 || ends.includes(-1)) return undefined;
      const [first, last = first] = ends;
      for (let day = first; day !== last; day = (day + 1) % 7) chosen.push(day);
      chosen.push(last);
    }
    return [...new Set(chosen)];
  },
};

function weekdayNumber(text: string): number {
  const name = text.trim().toLowerCase();
  return name.length < 3 ? -1 : WEEKDAYS.findIndex((weekday) => weekday.startsWith(name));
}

export const filterOptions = {
  where: repeatable(
    '--where <condition>',
    "keep the rows with 'type=theft,arson' or 'fare>=10'; also !=, <, <=, > and ~ (contains). Use the quotes, or the shell takes < and >. Repeats must all hold",
    condition,
    MOST_CONDITIONS,
  ),
  hours: optional('--hours <from-to>', 'keep these hours of the day: 22-6 is 22:00 to 05:59', hours),
  days: optional('--days <days>', 'keep these days of the week: mon-fri, or sat,sun', days),
};

export function withoutFilters<Options extends FilterOptions>(options: Options): Options {
  return { ...options, where: undefined, hours: undefined, days: undefined };
}

export const inputOptions = {
  lon: optional('--lon <column>', 'longitude, or x: a name, a position from 1, or _c5', anyText),
  lat: optional('--lat <column>', 'latitude, or y', anyText),
  point: optional('--point <column>', 'one column of (lon,lat), WKT or WKB', anyText),
  pointOrder: optional(
    '--point-order <order>',
    'lon,lat or lat,lon, for a column of pairs or two without a header',
    oneOf('lon,lat', 'lat,lon'),
  ),
  crs: optional('--crs <system>', 'of the points: an EPSG code, a PROJ string or a .prj file', anyText),
  time: optional(
    '--time <column>',
    'the time, or DATE,TIME, or YEAR,MONTH,DAY,HOUR,MINUTE,SECOND as far as they go',
    anyText,
  ),
  timeFormat: optional('--time-format <pattern>', "a date-fns pattern, such as 'd/M/yyyy H:mm'", anyText),
  timeZone: optional(
    '--time-zone <name>',
    'move times in UTC or with an offset to this clock: Europe/Berlin',
    timeZone,
  ),
  delimiter: optional('--delimiter <char>', 'what separates the fields', delimiter),
  encoding: optional('--encoding <name>', 'such as utf-16le or shift_jis', encoding),
  layer: optional('--layer <name>', 'the sheet, layer or member of a zip to read', anyText),
  strict: toggle('--strict', 'stop at the first missing or unreadable row'),
  ...filterOptions,
};

/** Refuses input options that contradict each other. */
export function checkInputOptions({ lon, lat, point }: InputOptions): void {
  if ((lon === undefined) !== (lat === undefined)) throw usageError('--lon and --lat go together', 'Give both.');
  if (lon !== undefined && point !== undefined) throw usageError('--point and --lon exclude each other', 'Give one.');
}

/** The columns by which findings are described. */
export const describingOptions = {
  address: optional('--address <column[,column]>', 'says where a row is: an address, or two roads', anyText),
  kind: optional('--kind <column>', 'says what a row is: an offence, a type or a category', anyText),
};

/** For the tasks whose rows have no description without it. */
export const describeOption = toggle('--describe', 'add the columns address, kind and peak');

/** How zones are labelled, and matched with rows that give ids. */
export const zoneOptions = {
  zoneName: optional('--zone-name <property>', 'the property that labels a zone', anyText),
  zoneId: optional('--zone-id <column>', "the rows' column of zone ids, where they have those for positions", anyText),
  zoneKey: optional('--zone-key <property>', "the zones' property that those ids match", anyText),
};

export type ZoneOptions = Partial<ValuesOf<typeof zoneOptions>> & InputOptions;
