// A Parquet file's columns as Spark can read them, mended from the footer where Spark's own account falls short.

import { blameFile, checkBytesHeld } from '../../input/formats/parquet/file.js';
import { type Footer, readFooter } from '../../input/formats/parquet/footer.js';
import { isFlat, type ParquetColumn } from '../../input/formats/parquet/schema.js';
import { escapeGlob, plainSql } from '../connect/protocol.js';
import type { Session } from '../connect/session.js';
import type { ListedFile } from './list-files.js';
import {
  columnAlias,
  isPointStruct,
  NANOSECONDS,
  numberedView,
  type ParquetLayout,
  UNREADABLE,
} from './parquet-rows.js';
import { linesView, PLACE_OF_LINE } from './text-records.js';

/** Types that Spark has no plain values for. */
const NEW_TYPE = /^(geometry|geography|time\()/;
/** As nanoseconds, this is twelve days after 1970 began. */
const LEAST_NANOSECONDS = 1e15;
const PLAIN_TYPES: Record<string, string> = {
  BOOLEAN: 'boolean',
  INT32: 'int',
  INT64: 'bigint',
  INT96: 'timestamp',
  FLOAT: 'float',
  DOUBLE: 'double',
  BYTE_ARRAY: 'string',
};

export interface ParquetSchema {
  names: string[];
  layout: ParquetLayout;
  /** Fetched only where it may matter. */
  footer?: Footer;
}

export async function schemaOf(session: Session, file: ListedFile): Promise<ParquetSchema> {
  const inferred = await inferredSchema(session, file.path);
  if (!inferred) {
    const footer = await fetchFooter(session, file);
    const names = footer.columns.map(({ name }) => name);
    return { names, layout: { types: footer.columns.map(statedType), statedNames: names }, footer };
  }
  const { types } = inferred.layout;
  const mayBeGeometry = types.some((type) => type === 'binary' || isPointStruct(type));
  if (!mayBeGeometry && !(await mayHaveNanoseconds(session, file.path, types))) return inferred;

  const footer = await fetchFooter(session, file);
  const mended = types.map((type, column) => (isNanoseconds(footer.columns[column]) ? NANOSECONDS : type));
  return { names: inferred.names, layout: { types: mended }, footer };
}

/** Nothing, if a column has a type that this Spark refuses, or gives no plain values for. */
async function inferredSchema(session: Session, path: string): Promise<ParquetSchema | undefined> {
  try {
    const view = await session.view(session.files('parquet', [escapeGlob(path)]));
    const query = plainSql(`DESCRIBE QUERY SELECT * FROM ${view}`);
    const columns = await session.rows<{ col_name: string; data_type: string }>(query);
    const types = columns.map((column) => column.data_type);
    if (types.some((type) => NEW_TYPE.test(type))) return undefined;
    return { names: columns.map((column) => column.col_name), layout: { types } };
  } catch (error) {
    if (/PARQUET_TYPE_|UNSUPPORTED_TIME_TYPE|GEOSPATIAL|ST_INVALID_/.test((error as Error).message)) return undefined;
    throw error;
  }
}

/** Spark calls a timestamp in nanoseconds a `bigint`. The search is cheap, as it skips row groups by their statistics. */
async function mayHaveNanoseconds(session: Session, path: string, types: string[]): Promise<boolean> {
  const columns = types.flatMap((type, column) => (type === 'bigint' ? columnAlias(column) : []));
  if (columns.length === 0) return false;
  const view = await numberedView(session, [path], { types });
  const isHuge = columns.map((column) => `${column} > ${LEAST_NANOSECONDS} OR ${column} < -${LEAST_NANOSECONDS}`);
  const query = plainSql(`SELECT 1 FROM ${view} WHERE ${isHuge.join(' OR ')} LIMIT 1`);
  return (await session.rows(query)).length > 0;
}

function isNanoseconds({ kind, leaves: [leaf] }: ParquetColumn): boolean {
  return kind === 'time' && leaf.physical === 'INT64' && leaf.perSecond === 1e9;
}

function statedType(column: ParquetColumn): string {
  const { kind, tree, leaves } = column;
  const { physical, annotation, scale, isUnsigned } = leaves[0];
  if (!isFlat(tree) || kind === 'clock') return UNREADABLE;
  if (kind === 'binary') return 'binary';
  if (isNanoseconds(column)) return NANOSECONDS;
  if (kind === 'time') return annotation === 'DATE' ? 'date' : 'timestamp';
  if (annotation === 'DECIMAL') return `decimal(${Number(tree.element.precision)},${Number(scale)})`;
  if (isUnsigned) return physical === 'INT64' ? 'decimal(20,0)' : 'bigint';
  return PLAIN_TYPES[physical] ?? UNREADABLE;
}

// The footer of a Parquet file on the cluster, for what Spark's own schema leaves out.

/** The footer's length, and `PAR1`. */
const TRAILER_BYTES = 8;
const INITIAL_LINES = 2000;
const LINE_END = Buffer.from('\n');

/** Spark has no way to seek, so this costs a reading of the file's bytes, though none is decoded. */
async function fetchFooter(session: Session, { path, name, size }: ListedFile): Promise<Footer> {
  const lines = await linesView(session, [path], { lineSep: '\n' });
  for (let count = INITIAL_LINES; ; count *= 8) {
    const { tail, isWholeFile } = await lastLines(session, lines, count);
    try {
      const endsAsParquet = tail.toString('latin1', tail.length - 4) === 'PAR1';
      const length = endsAsParquet ? tail.readUInt32LE(tail.length - TRAILER_BYTES) + TRAILER_BYTES : 0;
      checkBytesHeld(length, 'a footer');
      if (length > tail.length && length <= size && !isWholeFile) continue;
      return readFooter({
        size: tail.length,
        read: (start, bytes) => Buffer.from(tail.subarray(start, start + bytes)),
      });
    } catch (error) {
      throw blameFile(name, error);
    }
  }
}

async function lastLines(session: Session, lines: string, count: number) {
  const query = plainSql(`
    SELECT cast(value AS BINARY) AS line
    FROM (SELECT value, ${PLACE_OF_LINE} FROM ${lines})
    ORDER BY block DESC, id DESC
    LIMIT ${count}`);
  const rows = await session.rows<{ line: Uint8Array }>(query);
  const pieces = rows.reverse().flatMap(({ line }) => [LINE_END, line]);
  return { tail: Buffer.concat(pieces.slice(1)), isWholeFile: rows.length < count };
}
