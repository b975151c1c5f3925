// The rows of Parquet files. Columns go by their numbers, whatever their names.

import { escapeGlob, plainSql, project } from '../connect/protocol.js';
import type { Session } from '../connect/session.js';
import { QueryBuilder } from '../sql/query.js';
import type { Field } from '../sql/values.js';
import type { RowsWriter } from './format.js';

export interface ParquetLayout {
  /** Spark's name for each column's type. */
  types: string[];
  /** Given where Spark has to be told the schema. */
  statedNames?: string[];
}

export async function openParquetRows(session: Session, paths: string[], layout: ParquetLayout): Promise<RowsWriter> {
  const view = await numberedView(session, paths, layout);
  return (bind) => ({
    query: new QueryBuilder(`SELECT *, '' AS value FROM ${view}`, bind),
    file: 'file',
    field: (column) => typedField(columnAlias(column), layout.types[column]),
    isNoRow: 'false',
    isMalformed: 'false',
    isShort: 'false',
    hasOpenQuote: 'false',
  });
}

export function columnAlias(column: number): string {
  return `c${column}`;
}

/** A view with each column under its alias, and `file`. */
export function numberedView(
  session: Session,
  paths: string[],
  { types, statedNames }: ParquetLayout,
): Promise<string> {
  if (statedNames) return viewWithSchema(session, paths, statedNames, types);
  const files = session.files('parquet', paths.map(escapeGlob));
  const input = project(files, '*', '_metadata.file_path');
  const aliases = types.map((_, column) => columnAlias(column));
  return session.view({ toDf: { input, columnNames: [...aliases, 'file'] } });
}

/** A definition takes no parameters, so here alone a name and a path are quoted into the statement. */
async function viewWithSchema(session: Session, paths: string[], names: string[], types: string[]): Promise<string> {
  const quotedNames = names.map((name) => `\`${name.replaceAll('`', '``')}\``);
  const storedTypes = types.map((type) => (type === NANOSECONDS ? 'bigint' : type));
  const schema = storedTypes.flatMap((type, column) => (type === UNREADABLE ? [] : `${quotedNames[column]} ${type}`));
  const columns = types.map(
    (type, column) => `${type === UNREADABLE ? 'string(NULL)' : quotedNames[column]} AS ${columnAlias(column)}`,
  );

  const queries: string[] = [];
  for (const path of paths) {
    const view = session.newViewName();
    const quotedPath = `'${escapeGlob(path).replace(/['\\]/g, '\\$&')}'`;
    // `reader` is there for the same reason as in `session.files`.
    const options = `OPTIONS (path ${quotedPath}, reader '${view}')`;
    await session.rows(plainSql(`CREATE TEMPORARY VIEW ${view} (${schema.join(', ')}) USING parquet ${options}`));
    queries.push(`SELECT ${columns.join(', ')}, input_file_name() AS file FROM ${view}`);
  }
  return session.view(plainSql(queries.join(' UNION ALL ')));
}

// A typed column as a field, with the text that input/formats/parquet/meaning.ts makes of it.

/** Two types of hotspot's own: a `bigint` that is a timestamp, and that of a column which is left out. */
export const NANOSECONDS = 'timestamp in nanoseconds';
export const UNREADABLE = 'unreadable';

export function typedField(column: string, type: string): Field {
  if (type === NANOSECONDS)
    return typedField(`timestamp_seconds((${column} - pmod(${column}, 1000000000)) div 1000000000)`, 'timestamp');
  if (type === 'binary') {
    // WKB starts with its byte order, 0 or 1. Old writers store text as bare bytes too.
    const isWkb = `substr(${column}, 1, 1) <= X'01'`;
    return { text: asText(`IF(${isWkb}, hex(${column}), cast(${column} AS STRING))`) };
  }
  if (isPointStruct(type)) {
    // An empty point has NaN for its x, which makes all of this null.
    const wkt = `concat('POINT (', nanvl(${column}.x, NULL), ' ', ${column}.y, ')')`;
    return { text: asText(wkt) };
  }
  if (/^(date|timestamp)/.test(type)) {
    const timestamp = `cast(${column} AS TIMESTAMP)`;
    const iso = `replace(date_format(${timestamp}, 'yyyy-MM-dd HH:mm:ss'), ' ', 'T')`;
    return { text: asText(iso), seconds: `double(unix_seconds(${timestamp}))` };
  }
  if (/^(double|float|decimal)/.test(type)) {
    // A decimal goes by way of its digits, so that it is rounded only once.
    const number = type.startsWith('decimal') ? `double(string(${column}))` : `double(${column})`;
    // A whole number loses its `.0`, as it does in JavaScript.
    const digits = `IF(${column} % 1 = 0, string(bigint(${column})), string(${number}))`;
    return { text: asText(digits), number };
  }
  if (type.endsWith('int')) return { text: asText(column), number: `double(${column})` };
  return { text: asText(column) };
}

export function isPointStruct(type: string): boolean {
  return /^struct<x:.+,y:/.test(type);
}

/** Null becomes empty text, which counts as missing. */
function asText(expression: string): string {
  return `coalesce(trim(cast(${expression} AS STRING)), '')`;
}
