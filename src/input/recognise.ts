// The formats, and which of them a file has.

import { failure } from '../base/errors.js';
import { type Content, type Format, type FormatReader, isKml, MOST_TEXT_BYTES, tooMuchText } from './formats/format.js';
import { textReader } from './formats/text/reader.js';
import { isOfficeOpenXml } from './sources/archive.js';
import { firstBytesOf, isGzip, readHead, START_BYTES } from './sources/bytes.js';
import { Pipe } from './sources/pipe.js';
import type { Source } from './sources/source.js';

/** A byte order mark, blanks, the zeros of UTF-16 and the record separators of RFC 8142 may come first. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are part of the format
const JSON_START = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0\x1e]*(\{|\[[\s\0]*(\{|\][\s\0]*$))/;
const SHAPEFILE_CODE = 9994;

/** Offsets are row groups, and a row's line is its number. */
export const parquet: Format = {
  name: 'Parquet',
  recognise: (start) => start.toString('latin1', 0, 4) === 'PAR1',
  isSequential: false,
  load: async () => (await import('./formats/parquet/reader.js')).reader,
};

/** Shapes in a .shp, with a row for each in a .dbf. A row's line is its number. */
export const shapefile: Format = {
  name: 'shapefile',
  recognise: (start) => start.length >= 4 && start.readInt32BE(0) === SHAPEFILE_CODE,
  isSequential: false,
  load: async () => (await import('./formats/shapefile/reader.js')).reader,
};

/** Layers in an SQLite database. A row's line is its number. */
const geopackage: Format = {
  name: 'GeoPackage',
  recognise: (start) => start.toString('latin1', 0, 16) === 'SQLite format 3\0',
  isSequential: false,
  load: async () => (await import('./formats/geopackage/reader.js')).reader,
};

/** XML in a zip archive. A row's line is its number in the sheet. */
export const xlsx: Format = {
  name: 'Excel',
  recognise: isOfficeOpenXml,
  isSequential: false,
  load: async () => (await import('./formats/xlsx/reader.js')).reader,
};

/** GeoJSON, and JSON rows: in a collection, in an array, or one after another. A row's line is its number. */
const geoJson: Format = {
  name: 'JSON',
  recognise: (start) => JSON_START.test(start.toString('latin1')),
  isSequential: true,
  load: async () => (await import('./formats/geojson/reader.js')).reader,
};

/** Placemarks in XML, which are read as the GeoJSON that they convert to. */
const kml: Format = { ...geoJson, name: 'KML', recognise: isKml };

/** Delimited text. Offsets are bytes. */
export const text: Format = { name: 'text', recognise: () => true, isSequential: true, load: async () => textReader };

/** The first that recognises a file reads it. Text takes whatever is left, so it comes last. */
const FORMATS: Format[] = [parquet, shapefile, geopackage, xlsx, geoJson, kml, text];

export function formatOf(start: Buffer): Format {
  return FORMATS.find((format) => format.recognise(start)) ?? text;
}

export function readerNamed(name: Format['name']): Promise<FormatReader> {
  const format = FORMATS.find((each) => each.name === name);
  if (!format) throw new Error(`there is no format ${name}`);
  return format.load();
}

export async function recognise(source: Source): Promise<{ format: Format; content: Content }> {
  const stored = await firstBytesOf(source);
  const gzip = isGzip(stored);
  const start = gzip ? (await readHead(source, { gzip }, START_BYTES)).bytes : stored;
  const format = formatOf(start);
  if (gzip && !format.isSequential) {
    throw failure(`${source.name} is a gzipped ${format.name} file`, 'Unpack it with gunzip.');
  }
  return { format, content: { source, gzip, start } };
}

/** A text file that is held in memory, such as zones or an answer: unzipped and converted as points would be. */
export async function readWhole(source: Source): Promise<Buffer> {
  // Another task may want the same file.
  if (source instanceof Pipe) source.hold();
  const { format, content } = await recognise(source);
  const reader = await format.load();
  if (!reader.readAsText) {
    throw failure(`${source.name} is ${format.name}, where text is wanted`, 'Give CSV here.');
  }
  const { bytes, whole } = await reader.readAsText(content, MOST_TEXT_BYTES);
  if (!whole) throw tooMuchText(source.name);
  return bytes;
}
