// Finds a Parquet file's columns from its schema and a sample of its rows.

import { findColumns } from '../../../../input/columns/find-columns.js';
import { Sample } from '../../../../input/columns/sample.js';
import { columnsWorthSampling, SAMPLE_ROWS } from '../../../../input/formats/parquet/sampling.js';
import type { PointRequest } from '../../../engine.js';
import { escapeGlob, plainSql, readFiles } from '../../connect/relations.js';
import type { Session } from '../../connect/session.js';
import type { Content, Inspection } from '../format.js';
import { typedField } from './fields.js';
import type { ParquetLayout } from './rows.js';
import { columnAlias, numberedView } from './rows.js';

export async function inspectParquet(
  session: Session,
  { file }: Content,
  { options, needs }: PointRequest,
): Promise<Inspection<ParquetLayout> | undefined> {
  const schema = await schemaOf(session, file.path);
  const names = schema.map(({ name }) => name);
  const layout = { types: schema.map(({ type }) => type) };

  const candidates = schema.map(({ name, type }) => ({ name, kind: kindOf(type) }));
  const sampledColumns = columnsWorthSampling(candidates, options, needs);
  const rows = await sampleRows(session, file.path, layout, sampledColumns);
  if (rows.length === 0) return undefined;

  const findings = await findColumns(new Sample(file.name, names, names.length, rows), options, needs);
  return { findings, description: 'Parquet', layout };
}

async function schemaOf(session: Session, path: string): Promise<{ name: string; type: string }[]> {
  const view = await session.view(readFiles('parquet', [escapeGlob(path)]));
  const query = plainSql(`DESCRIBE QUERY SELECT * FROM ${view}`);
  const columns = await session.rows<{ col_name: string; data_type: string }>(query);
  return columns.map((column) => ({ name: column.col_name, type: column.data_type }));
}

function kindOf(type: string): 'binary' | 'time' | 'other' {
  if (type === 'binary') return 'binary';
  return /^(date|time)/.test(type) ? 'time' : 'other';
}

/** The first rows as text. Columns that are not sampled are empty. */
async function sampleRows(
  session: Session,
  path: string,
  layout: ParquetLayout,
  columns: number[],
): Promise<string[][]> {
  const view = await numberedView(session, [path], layout);
  const texts = columns.map((column) => {
    const alias = columnAlias(column);
    return `${typedField(alias, layout.types[column]).text} AS ${alias}`;
  });
  // With `file`, there is something to select even if no column is sampled.
  const selected = [...texts, 'file'].join(', ');
  const query = plainSql(`SELECT ${selected} FROM ${view} LIMIT ${SAMPLE_ROWS}`);
  const rows = await session.rows<Record<string, string>>(query);
  return rows.map((row) => layout.types.map((_, column) => row[columnAlias(column)] ?? ''));
}
