import type { Format, FormatReader } from './format.js';
import { geoJson } from './geojson/format.js';
import { geopackage } from './geopackage/format.js';
import { parquet } from './parquet/format.js';
import { shapefile } from './shapefile/format.js';
import { text } from './text/format.js';
import { xlsx } from './xlsx/format.js';

/** The first that recognises a file reads it. Text takes whatever is left, so it comes last. */
const FORMATS: Format[] = [parquet, shapefile, geopackage, xlsx, geoJson, text];

export function formatOf(start: Buffer): Format {
  return FORMATS.find((format) => format.recognise(start)) ?? text;
}

export function readerNamed(name: Format['name']): Promise<FormatReader> {
  const format = FORMATS.find((each) => each.name === name);
  if (!format) throw new Error(`there is no format ${name}`);
  return format.load();
}
