import type { InputOptions } from '../input/columns/columns.js';
import { usageError } from '../messages/errors.js';
import { filterOptions } from './filters.js';
import { anyText, oneOf, optional, toggle } from './option.js';
import { delimiter, encoding } from './syntax.js';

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
