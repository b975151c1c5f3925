// Zones from GeoParquet, or from any Parquet file with a column of polygons as WKB or WKT.

import { isDeepStrictEqual } from 'node:util';
import { type AsyncBuffer, type FileMetaData, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { Polygon } from '../../../analysis/geometry/geometry.js';
import { checkpoint } from '../../../base/checkpoint.js';
import { failure } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import { type Content, checkHeldBytes, checkSize } from '../format.js';
import {
  type MissingCrs,
  NoPolygons,
  type PolygonRow,
  type PolygonTable,
  type PropertyValue,
  propertyOf,
} from '../polygons.js';
import { decodeText } from '../text/records.js';
import { wkbCrs, wkbPolygons, wkbText } from '../wkb.js';
import { isPolygonText, polygonTextCrs, textPolygons } from '../wkt.js';
import { unpackHeldLz4 } from './codecs.js';
import { blameFile, SeekableFile, Unsupported } from './file.js';
import { type ColumnChunk, crsOf, type Footer, geoMetadata, layoutOf, readFooter } from './footer.js';
import { LeafReader } from './leaf-reader.js';
import type { Leaf } from './schema.js';

const WHAT = 'a Parquet file of zones';
const MOST_ROWS = 2_000_000;
const ROWS_TESTED = 100;
const CODECS = { ...compressors, LZ4: unpackHeldLz4 };
const NO_SYSTEM: MissingCrs = {
  cause: 'the file states no other coordinate system',
  remedy: 'Write it as GeoParquet with its crs, or convert it to longitude and latitude.',
};

type Row = Record<string, unknown>;

export function openPolygons({ source }: Content): PolygonTable {
  checkHeldBytes(source, WHAT);
  let crs: string | undefined;
  async function* rows(): AsyncGenerator<PolygonRow> {
    const file = await SeekableFile.open(source);
    try {
      const footer = readFooter(file);
      let column: string | undefined;
      let number = 0;
      for await (const group of rowGroups(source.name, file, footer)) {
        column ??= polygonColumn(source.name, group.slice(0, ROWS_TESTED), geoMetadata(footer).primary_column);
        const statedCrs = columnCrs(footer, column);
        for (const { [column]: geometry, ...others } of group) {
          const entries = Object.entries(others).map(([key, value]) => [key, cellProperty(value)]);
          const where = `${source.name}: feature ${++number}`;
          yield { where, properties: Object.fromEntries(entries), polygons: () => polygonsIn(geometry) };
          const own = statedCrs ?? ownCrs(geometry);
          if (number === 1) crs = own;
          if (own && crs && own !== crs)
            throw failure(`${where} has another SRID than the first`, 'Give all in one system.');
        }
      }
    } catch (error) {
      throw blameFile(source.name, error);
    } finally {
      file.close();
    }
  }
  return { rows: rows(), crs: () => crs, missingCrs: NO_SYSTEM };
}

/** A Buffer may share its memory with others, so hyparquet is given a copy. */
function bufferOf(file: SeekableFile): AsyncBuffer {
  const slice = async (start: number, end = file.size) => new Uint8Array(file.read(start, end - start)).buffer;
  return { byteLength: file.size, slice };
}

/** Those that have any rows. */
async function* rowGroups(name: string, file: SeekableFile, footer: Footer): AsyncGenerator<Row[]> {
  const { metadata } = footer;
  checkLimits(name, metadata);
  const geo = geoMetadata(footer);
  const encoding = geo.columns?.[geo.primary_column ?? '']?.encoding ?? 'WKB';
  if (encoding !== 'WKB') {
    throw failure(`${name} has its geometry as GeoArrow ${quoted(encoding)}`, 'Write it with the WKB encoding.');
  }

  await checkPages(file, footer);
  const asBytes = (bytes: Uint8Array) => bytes;
  const parsers = { geometryFromBytes: asBytes, geographyFromBytes: asBytes };
  const reading = { file: bufferOf(file), metadata, compressors: CODECS, parsers, utf8: false };
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rows: Row[] = await parquetReadObjects({ ...reading, rowStart, rowEnd: rowStart + Number(group.num_rows) });
    rowStart += rows.length;
    if (rows.length > 0) yield rows;
  }
}

function checkLimits(name: string, { num_rows, row_groups }: FileMetaData): void {
  if (num_rows > MOST_ROWS) {
    throw failure(
      `${name} has over 2,000,000 rows, the limit for zones`,
      'Check the order of the arguments: points come first.',
    );
  }
  const unpackedBytes = row_groups.reduce((sum, group) => sum + Number(group.total_byte_size), 0);
  checkSize(name, unpackedBytes, WHAT);
}

/** WKB starts with its byte order, 0 or 1. Old writers store text as bare bytes too. */
function isWkb(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array && value[0] <= 1;
}

function cellProperty(value: unknown): PropertyValue {
  return value instanceof Uint8Array && !isWkb(value) ? decodeText(Buffer.from(value)) : propertyOf(value);
}

function textIn(value: unknown): string {
  return String(cellProperty(value) ?? '').trim();
}

function polygonColumn(name: string, rows: Row[], primary: string | undefined): string {
  const isPolygon = (value: unknown) =>
    isWkb(value) ? wkbText(value).includes('POLYGON') : isPolygonText(textIn(value));
  const columns = Object.keys(rows[0]).filter((column) => rows.some((row) => isPolygon(row[column])));
  if (columns.length === 0) throw new NoPolygons(name);
  return columns.find((column) => column === primary) ?? columns[0];
}

function polygonsIn(value: unknown): Polygon[] {
  return isWkb(value) ? wkbPolygons(value) : textPolygons(textIn(value));
}

function columnCrs(footer: Footer, name: string): string | undefined {
  const column = footer.columns.findIndex((each) => each.name === name);
  return crsOf(footer, column);
}

function ownCrs(value: unknown): string | undefined {
  return isWkb(value) ? wkbCrs(value) : polygonTextCrs(textIn(value));
}

// hyparquet trusts a page's counts and lengths, and may never come back from a damaged one.

/** Few, as each may be a long polygon. */
const ENTRIES_AT_ONCE = 64;

/** Throws at the first damage in any column. */
async function checkPages(file: SeekableFile, footer: Footer): Promise<void> {
  const { rowGroups } = layoutOf(footer, [...footer.columns.keys()]);
  const leaves = footer.columns.flatMap((column) => column.leaves);
  checkPaths(footer, leaves);
  for (const leaf of leaves) {
    const chunks = rowGroups.map((group) => group.chunks[leaf.index]);
    await checkChunks(file, leaf, chunks);
  }
}

/** At a wrong path hyparquet throws, and abandons the columns that it has begun, whose errors then end the process. */
function checkPaths({ metadata }: Footer, leaves: Leaf[]): void {
  const paths = leaves.map(({ path }) => path[path.length - 1].path);
  for (const { columns } of metadata.row_groups) {
    const stated = columns.map((chunk) => chunk.meta_data?.path_in_schema);
    if (!isDeepStrictEqual(stated, paths)) throw new Error('a row group does not fit the schema');
  }
}

async function checkChunks(file: SeekableFile, leaf: Leaf, chunks: ColumnChunk[]): Promise<void> {
  const reader = new LeafReader(leaf);
  try {
    for (const chunk of chunks) {
      reader.start(file, chunk);
      while (reader.available() > 0) {
        reader.take(Math.min(reader.available(), ENTRIES_AT_ONCE));
        await checkpoint();
      }
    }
  } catch (error) {
    // Zones are held in memory anyway, so their pages may be longer than those of points.
    if (!(error instanceof Unsupported)) throw error;
  } finally {
    reader.close();
  }
}
