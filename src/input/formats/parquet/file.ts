import { closeSync, readSync } from 'node:fs';
import {
  type DecodedArray,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type SchemaElement,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { failure, HotspotError } from '../../../messages/errors.js';
import { openFile } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { Source } from '../../sources/source.js';

const PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

export interface ParquetColumn {
  name: string;
  /** `time` values are numbers since 1970 and `clock` values since midnight, in units of `1 / perSecond`. */
  kind: 'time' | 'clock' | 'binary' | 'other';
  perSecond: number;
}

export interface OpenParquet {
  columns: ParquetColumn[];
  rowGroups: readonly { rowStart: number; rowEnd: number }[];
  /** GeoParquet's main geometry column. */
  geometry?: string;
  /** Rows that lie within one row group. */
  read(column: number, rows: { rowStart: number; rowEnd: number }): Promise<DecodedArray>;
  close(): void;
}

/** A file is opened again for each row group, and its footer takes longer to decode than a row group does. */
let lastFooter: { source: Source; metadata: FileMetaData; columns: ParquetColumn[] } | undefined;

export async function openParquet(source: Source): Promise<OpenParquet> {
  const { fd, size } =
    source instanceof Pipe ? await source.toFile() : { fd: openFile(source.name), size: source.size };
  const close = () => source instanceof Pipe || closeSync(fd);
  const slice = (start: number, end = size) => {
    if (start < 0 || end > size) throw new RangeError('it refers to bytes that it does not have');
    const bytes = new Uint8Array(end - start);
    for (let at = 0, count = 1; at < bytes.length && count > 0; at += count) {
      count = readSync(fd, bytes, at, Math.min(bytes.length - at, 1 << 30), start + at);
    }
    return bytes.buffer;
  };
  const damaged = (error: unknown): never => {
    if (error instanceof HotspotError) throw error;
    const reason = (error as Error).message;
    throw failure(`${source.name}: the Parquet file is cut off or damaged (${reason})`, 'Download or write it again.');
  };

  try {
    const file = { byteLength: size, slice };
    if (lastFooter?.source !== source) {
      const metadata = await parquetMetadataAsync(file, { geoparquet: false });
      lastFooter = {
        source,
        metadata,
        columns: parquetSchema(metadata).children.map(({ element }) => takeOverType(element)),
      };
    }
    const { metadata, columns } = lastFooter;
    const parsers = { timestampFromNanoseconds: (nanos: bigint) => Number(nanos / 1000n) / 1e6 };
    const scan = await parquetScan({ file, metadata, compressors, parsers, utf8: false });
    const geo = metadata.key_value_metadata?.find(({ key }) => key === 'geo')?.value;
    return {
      columns,
      rowGroups: scan.ranges,
      geometry: geo && JSON.parse(geo).primary_column,
      read: (column, rows) => scan.readColumn({ column: columns[column].name, ...rows }).catch(damaged),
      close,
    };
  } catch (error) {
    close();
    return damaged(error);
  }
}

/** Describes a column, and strips the annotation of times and geometry: hyparquet would make an object of each. */
function takeOverType(element: SchemaElement): ParquetColumn {
  const { name, type, converted_type: converted, logical_type: logical } = element;
  const annotation = logical?.type ?? converted ?? '';
  const unit = logical && 'unit' in logical ? logical.unit : converted?.split('_')[1];
  const perSecond = PER_SECOND[unit as keyof typeof PER_SECOND] ?? 1;
  const raw = (column: Omit<ParquetColumn, 'name'>): ParquetColumn => {
    element.converted_type = element.logical_type = undefined;
    return { name, ...column };
  };
  if (annotation === 'DATE') return raw({ kind: 'time', perSecond: 1 / 86_400 });
  if (annotation.startsWith('TIMESTAMP') || type === 'INT96') return raw({ kind: 'time', perSecond });
  if (annotation.startsWith('TIME')) return raw({ kind: 'clock', perSecond });
  if (type === 'BYTE_ARRAY' && /^(GEO.*)?$/.test(annotation)) return raw({ kind: 'binary', perSecond });
  return { name, kind: 'other', perSecond };
}
