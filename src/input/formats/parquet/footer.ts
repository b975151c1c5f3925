// A file's footer: its columns, where their values lie, and what it says about its geometry.

import type { CompressionCodec, FileMetaData, RowGroup as RowGroupMetadata } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import { arrow } from '../../../base/libraries.js';
import { namesMainTime } from '../../columns/names.js';
import { columnsNamed } from '../../columns/sample.js';
import type { DiskFile } from '../../sources/source.js';
import { checkBytesHeld, type SeekableFile, Unsupported } from './file.js';
import { columnsOf, constantColumn, isFlat, type Leaf, type ParquetColumn } from './schema.js';
import { startsWithStruct } from './thrift.js';

/** The pages of one leaf in one row group. */
export interface ColumnChunk {
  start: number;
  end: number;
  codec: CompressionCodec;
  /** Values and nulls. Outside lists, there is one for each row. */
  entries: number;
  /** As far as the file's statistics tell. */
  isAllNull: boolean;
}

export interface RowGroup {
  rows: number;
  /** By the leaf's index. */
  chunks: Record<number, ColumnChunk>;
}

/** It has only the columns that are read. Threads are given this, so that the footer is decoded only once. */
export interface ParquetLayout {
  columns: Record<number, ParquetColumn>;
  rowGroups: RowGroup[];
  rows: number;
}

/** The length of the metadata, and `PAR1`. */
const TRAILER_BYTES = 8;

export interface Footer {
  metadata: FileMetaData;
  columns: ParquetColumn[];
}

export function readFooter(file: Pick<SeekableFile, 'size' | 'read'> & Pick<DiskFile, 'tableColumns'>): Footer {
  const trailer = file.read(file.size - TRAILER_BYTES, TRAILER_BYTES);
  if (trailer.toString('latin1', 4) !== 'PAR1') throw new Error('it does not end in PAR1');
  const length = trailer.readUInt32LE() + TRAILER_BYTES;
  if (length > file.size) throw new Error('its footer is longer than itself');
  checkBytesHeld(length, 'a footer');
  const bytes = file.read(file.size - length, length);
  if (!startsWithStruct(bytes)) throw new Error('its footer is incomplete');
  const metadata = parquetMetadata(bytes, { geoparquet: false });
  const stored = columnsOf(parquetSchema(metadata)).map((column) => asClockIfDuration(column, metadata));
  const names = stored.map(({ name }) => name);
  const others = Object.entries(file.tableColumns ?? {}).filter(([name]) => columnsNamed(names, name).length === 0);
  return { metadata, columns: [...stored, ...others.map(([name, value]) => constantColumn(name, value))] };
}

/** Row groups without rows are left out. */
export function layoutOf({ metadata, columns }: Footer, wanted: number[]): ParquetLayout {
  const leaves = wanted.flatMap((column) => columns[column].leaves);
  const rowGroups = metadata.row_groups.map((group) => locateGroup(group, leaves)).filter(({ rows }) => rows > 0);
  return {
    columns: Object.fromEntries(wanted.map((column) => [column, columns[column]])),
    rowGroups,
    rows: rowGroups.reduce((sum, { rows }) => sum + rows, 0),
  };
}

function locateGroup(group: RowGroupMetadata, leaves: Leaf[]): RowGroup {
  const rows = Number(group.num_rows);
  if (!Number.isSafeInteger(rows) || rows < 0) throw new Error('a row group has no number of rows');
  return { rows, chunks: Object.fromEntries(leaves.map((leaf) => [leaf.index, locateChunk(group, leaf)])) };
}

function locateChunk(group: RowGroupMetadata, leaf: Leaf): ColumnChunk {
  const { file_path: elsewhere, meta_data: chunk } = group.columns[leaf.index] ?? {};
  if (elsewhere) throw new Unsupported('keeps its rows in other files');
  if (chunk?.type !== leaf.physical) throw new Error('a row group does not fit the schema');
  const entries = Number(chunk.num_values);
  const rows = Number(group.num_rows);
  const fitsRows = leaf.mostRepetition > 0 ? entries >= rows : entries === rows;
  if (!fitsRows) throw new Error('a column is not as long as its row group');
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = start + Number(chunk.total_compressed_size);
  return { start, end, codec: chunk.codec, entries, isAllNull: chunk.statistics?.null_count === chunk.num_values };
}

// What a file says about its geometry, in GeoParquet's metadata or in a column's logical type.

interface GeoMetadata {
  primary_column?: string;
  /** A coordinate system is PROJJSON, or WKT in files from before GeoParquet 0.4. */
  columns?: Record<string, { encoding?: string; crs?: object | string | null } | undefined>;
}

/** Longitude and latitude, or no known system. */
const NOTHING_TO_CONVERT = /^(OGC:CRS84|srid:0|)$/i;

export function primaryGeometry(footer: Footer): string | undefined {
  const name = geoMetadata(footer).primary_column;
  return typeof name === 'string' ? name : undefined;
}

/** Nothing stands for degrees. */
export function crsOf(footer: Footer, column: number): string | undefined {
  const { name, tree } = footer.columns[column];
  const stated = geoMetadata(footer).columns?.[name]?.crs;
  if (stated) return typeof stated === 'string' ? stated : JSON.stringify(stated);

  const logical = tree.element.logical_type;
  const crs = logical && 'crs' in logical ? logical.crs : undefined;
  if (crs === undefined || NOTHING_TO_CONVERT.test(crs)) return undefined;
  const key = /^projjson:(.*)/i.exec(crs)?.[1];
  if (key !== undefined) return metadataValue(footer, key) ?? crs;
  return crs.replace(/^srid:/i, 'EPSG:');
}

export function geoMetadata(footer: Footer): GeoMetadata {
  return JSON.parse(metadataValue(footer, 'geo') || '{}') ?? {};
}

function metadataValue({ metadata }: Pick<Footer, 'metadata'>, key: string): string | undefined {
  return metadata.key_value_metadata?.find((entry) => entry.key === key)?.value;
}

// Parquet has no type for a duration, and no zone but UTC. pandas and Polars keep both in Arrow's schema.

function arrowSchemaOf(metadata: FileMetaData): Buffer {
  return Buffer.from(metadataValue({ metadata }, 'ARROW:schema') ?? '', 'base64');
}

/** A duration that is called the time is the time of day. */
function asClockIfDuration(column: ParquetColumn, metadata: FileMetaData): ParquetColumn {
  const [leaf] = column.leaves;
  if (column.kind !== 'other' || leaf?.physical !== 'INT64' || !isFlat(column.tree) || !namesMainTime(column.name))
    return column;
  const schema = arrowSchemaOf(metadata);
  if (schema.length === 0) return column;
  const { DataType, RecordBatchReader } = arrow();
  let type: unknown;
  try {
    type = RecordBatchReader.from(schema)
      .open()
      .schema.fields.find(({ name }) => name === column.name)?.type;
  } catch {
    // It may have a type that is newer than the library.
    return column;
  }
  if (!DataType.isDuration(type)) return column;
  return { ...column, kind: 'clock', leaves: [{ ...leaf, kind: 'clock', perSecond: 1000 ** type.unit }] };
}

/** The name is there as plain text, which spares loading the library. */
export function statedZoneOf({ metadata }: Footer): string | undefined {
  const schema = arrowSchemaOf(metadata).toString('latin1');
  return /\0((?:Africa|America|Asia|Atlantic|Australia|Canada|Europe|Indian|Pacific|US)\/[\w/+-]+)\0/.exec(schema)?.[1];
}
