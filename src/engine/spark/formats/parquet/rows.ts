// The rows of Parquet files. Columns go by their numbers, so that the user's own names never enter SQL.

import { escapeGlob, project, readFiles } from '../../connect/relations.js';
import type { Session } from '../../connect/session.js';
import { QueryBuilder } from '../../sql/query-builder.js';
import type { RowsWriter } from '../format.js';
import { typedField } from './fields.js';

export interface ParquetLayout {
  /** Spark's name for each column's type. */
  types: string[];
}

export async function openParquetRows(session: Session, paths: string[], layout: ParquetLayout): Promise<RowsWriter> {
  const view = await numberedView(session, paths, layout);
  return (bind) => ({
    query: new QueryBuilder(`SELECT *, '' AS value FROM ${view}`, bind),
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
export function numberedView(session: Session, paths: string[], { types }: ParquetLayout): Promise<string> {
  const files = readFiles('parquet', paths.map(escapeGlob));
  const input = project(files, '*', '_metadata.file_path');
  const aliases = types.map((_, column) => columnAlias(column));
  return session.view({ toDf: { input, columnNames: [...aliases, 'file'] } });
}
