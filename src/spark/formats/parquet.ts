// Apache Parquet, which Spark reads into typed columns.

import { failure } from '../../base/errors.js';
import type { PointRequest } from '../../engine/engine.js';
import { usedColumns } from '../../input/columns/columns.js';
import type { Findings } from '../../input/columns/find-columns.js';
import { Sample } from '../../input/columns/sample.js';
import { crsOf, primaryGeometry } from '../../input/formats/parquet/footer.js';
import {
  columnsWorthSampling,
  findSampledColumns,
  SAMPLE_ROWS,
  type Sampler,
} from '../../input/formats/parquet/sampling.js';
import { parquet as embedded } from '../../input/recognise.js';
import { plainSql } from '../connect/protocol.js';
import type { Session } from '../connect/session.js';
import { OR_RUN_LOCALLY } from '../connect/target.js';
import type { Content, Inspection, SparkFormat } from './format.js';
import {
  columnAlias,
  NANOSECONDS,
  numberedView,
  openParquetRows,
  type ParquetLayout,
  typedField,
  UNREADABLE,
} from './parquet-rows.js';
import { type ParquetSchema, schemaOf } from './parquet-schema.js';

export const parquet: SparkFormat<ParquetLayout> = {
  embedded,
  inspect: inspectParquet,
  openRows: openParquetRows,
};

async function inspectParquet(
  session: Session,
  { file }: Content,
  { options, needs }: PointRequest,
): Promise<Inspection<ParquetLayout> | undefined> {
  const schema = await schemaOf(session, file);
  const { names, layout, footer } = schema;
  const geometry = footer && options.lon === undefined ? primaryGeometry(footer) : undefined;
  const chosen = { ...options, point: options.point ?? geometry };

  const candidates = names.map((name, column) => ({ name, kind: kindOf(layout.types[column]) }));
  const sampled = columnsWorthSampling(candidates, chosen, needs);
  const view = await numberedView(session, [file.path], layout);
  const sampleRows = (condition: string) => rowsAsText(session, `${view} WHERE ${condition}`, layout, sampled);
  const rows = await sampleRows('true');
  if (rows.length === 0) return undefined;

  const sampler: Sampler = {
    sample: new Sample(file.name, names, names.length, rows),
    sampled: sampled.map((column) => ({ ...candidates[column], column, hasNoType: layout.types[column] === 'void' })),
    async addFirstValues(column) {
      rows.push(...(await sampleRows(`${columnAlias(column)} IS NOT NULL`)));
    },
  };
  const findings = await findSampledColumns(sampler, chosen, needs);

  refuseUnreadableColumns(file.name, schema, findings);
  const { position } = findings.columns;
  const crs = footer && position.kind === 'one column' ? crsOf(footer, position.column) : undefined;
  return { findings, description: 'Parquet', layout, crs };
}

/** Beside a bare date, a time of day would be part of the row's time. */
function refuseUnreadableColumns(file: string, { names, layout, footer }: ParquetSchema, { columns }: Findings): void {
  const { time } = columns;
  const mayLackClock = time && !time.clock && !/^timestamp/.test(layout.types[time.column]);
  const clocks = mayLackClock ? [...names.keys()].filter((column) => footer?.columns[column].kind === 'clock') : [];
  const unreadable = [...usedColumns(columns), ...clocks].find((column) => layout.types[column] === UNREADABLE);
  if (unreadable === undefined) return;
  throw failure(
    `${file}: the column ${names[unreadable]} has a type that Spark does not read`,
    `Write it as text, ${OR_RUN_LOCALLY}.`,
  );
}

function kindOf(type: string): 'binary' | 'time' | 'other' {
  if (type === 'binary') return 'binary';
  return type === NANOSECONDS || /^(date|time)/.test(type) ? 'time' : 'other';
}

/** Columns that are not sampled are empty. */
async function rowsAsText(
  session: Session,
  source: string,
  { types }: ParquetLayout,
  columns: number[],
): Promise<string[][]> {
  const texts = columns.map((column) => {
    const alias = columnAlias(column);
    return `${typedField(alias, types[column]).text} AS ${alias}`;
  });
  // With `file`, there is something to select even if no column is sampled.
  const selected = [...texts, 'file'].join(', ');
  const query = plainSql(`SELECT ${selected} FROM ${source} LIMIT ${SAMPLE_ROWS}`);
  const rows = await session.rows<Record<string, string>>(query);
  return rows.map((row) => types.map((_, column) => row[columnAlias(column)] ?? ''));
}
