// Apache Parquet. Offsets are row groups, and a row's line is its number.

import { failure } from '../base/errors.js';
import {
  type Content,
  type Format,
  type FormatReader,
  MOST_TEXT_BYTES,
  type PointFile,
  tooMuchText,
} from './formats/format.js';
import type { ParquetLayout } from './formats/parquet/footer.js';
import { text } from './formats/text/reader.js';
import { isOfficeOpenXml } from './sources/archive.js';
import { isGzip, readHead, UNPACKED } from './sources/bytes.js';
import { Pipe } from './sources/pipe.js';
import type { Source } from './sources/source.js';

export const parquet: Format = {
  name: 'Parquet',
  recognise: (start) => start.toString('latin1', 0, 4) === 'PAR1',
  isSequential: false,
  async load(): Promise<FormatReader<ParquetLayout>> {
    const { inspectParquet } = await import('./formats/parquet/inspect.js');
    const { readParquet } = await import('./formats/parquet/reader.js');
    return { inspect: inspectParquet, divide: laterRowGroups, read: readParquet, readPolygons };
  },
};

const readPolygons: FormatReader['readPolygons'] = async (content) =>
  (await import('./formats/parquet/polygons.js')).readParquetPolygons(content);

function laterRowGroups({ layout }: PointFile<ParquetLayout>): number[] {
  return Array.from({ length: layout.rowGroups.length - 1 }, (_, index) => index + 1);
}

// Esri's shapefile: shapes in a .shp, with a row for each in a .dbf. A row's line is its number.

const FILE_CODE = 9994;

export const shapefile: Format = {
  name: 'shapefile',
  recognise: (start) => start.length >= 4 && start.readInt32BE(0) === FILE_CODE,
  isSequential: false,
  load: async () => (await import('./formats/shapefile/reader.js')).reader,
};

// OGC GeoPackage: layers in an SQLite database. A row's line is its number.

export const geopackage: Format = {
  name: 'GeoPackage',
  recognise: (start) => start.toString('latin1', 0, 16) === 'SQLite format 3\0',
  isSequential: false,
  load: async () => (await import('./formats/geopackage/reader.js')).reader,
};

// Excel's workbooks: XML in a zip archive. A row's line is its number in the sheet.

export const xlsx: Format = {
  name: 'Excel',
  recognise: isOfficeOpenXml,
  isSequential: false,
  load: async () => (await import('./formats/xlsx/reader.js')).reader,
};

// GeoJSON, and JSON rows: in a collection, in an array, or one after another. A row's line is its number.

/** A byte order mark, blanks, the zeros of UTF-16 and the record separators of RFC 8142 may come first. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are part of the format
const START = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0\x1e]*(\{|\[[\s\0]*(\{|\][\s\0]*$))/;

export const geoJson: Format = {
  name: 'JSON',
  recognise: (start) => START.test(start.toString('latin1')),
  isSequential: true,
  load: async () => (await import('./formats/geojson/reader.js')).reader,
};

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

const START_BYTES = 4096;

export async function recognise(source: Source): Promise<{ format: Format; content: Content }> {
  const stored = await readHead(source, UNPACKED, START_BYTES);
  const gzip = isGzip(stored.bytes);
  const { bytes: start } = gzip ? await readHead(source, { gzip }, START_BYTES) : stored;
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
