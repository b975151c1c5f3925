// Lists a path's files through Spark, and finds their layouts from samples that Spark fetches.

import { findColumns } from '../../input/columns/find-columns.js';
import { Sample } from '../../input/columns/sample.js';
import type { FileReport } from '../../input/formats/format.js';
import { parquet } from '../../input/formats/parquet/format.js';
import { columnsWorthSampling, SAMPLE_ROWS } from '../../input/formats/parquet/sampling.js';
import { textEncoding } from '../../input/formats/text/content.js';
import { findTextLayout, type Look } from '../../input/formats/text/find-layout.js';
import { MAX_RECORD_BYTES } from '../../input/formats/text/records.js';
import { isGzip } from '../../input/sources/bytes.js';
import { shownPath } from '../../input/sources/sources.js';
import { failure } from '../../messages/errors.js';
import type { PointRequest } from '../engine.js';
import { escapeGlob, project, readFiles } from './connect/relations.js';
import type { Session } from './connect/session.js';
import { parameterisedSql } from './sql/parameters.js';
import { type TextShape, typedField } from './sql/records.js';

const SAMPLES_AT_A_TIME = 8;
const RUN_HERE = 'or run without --master and --remote';

interface Listed {
  path: string;
  size: number;
}

export interface ClusterFile extends FileReport, Listed {
  shape: TextShape | { types: string[] };
}

/** Files without rows are left out. */
export async function inspectOnCluster(session: Session, request: PointRequest): Promise<ClusterFile[]> {
  const listed = await list(session, request.path);
  const files: (ClusterFile | undefined)[] = [];
  for (let start = 0; start < listed.length; start += SAMPLES_AT_A_TIME) {
    const some = listed.slice(start, start + SAMPLES_AT_A_TIME);
    files.push(...(await Promise.all(some.map((file) => inspectFile(session, file, request)))));
  }
  return files.filter((file) => file !== undefined);
}

/** A path is a pattern only if nothing has that very name. */
async function list(session: Session, path: string): Promise<Listed[]> {
  for (const pattern of new Set([escapeGlob(path), path])) {
    const files = readFiles('binaryFile', [pattern], { recursiveFileLookup: 'true' });
    try {
      const listed = await session.rows<Listed>(project(files, 'path', 'double(length) AS size'));
      return listed.sort((a, b) => (a.path < b.path ? -1 : 1));
    } catch (error) {
      if (!(error as Error).message.includes('PATH_NOT_FOUND')) throw error;
    }
  }
  throw failure(
    `${shownPath(path)}: Spark finds no such file or directory`,
    'Give the path as the cluster sees it, such as hdfs:///trips or s3a://bucket/trips.',
  );
}

async function inspectFile(session: Session, file: Listed, request: PointRequest): Promise<ClusterFile | undefined> {
  const name = shownPath(file.path);
  const view = await session.view(readFiles('text', [escapeGlob(file.path)]));
  const firstLines = async (count: number) => {
    const query = `SELECT substr(cast(value AS BINARY), 1, ${MAX_RECORD_BYTES + 1}) AS line FROM ${view} LIMIT ${count}`;
    return (await session.rows<{ line: Uint8Array }>(parameterisedSql(() => query))).map(({ line }) => line);
  };
  let asked = 200;
  let lines = await firstLines(asked);
  const joined = () => Buffer.concat(lines.flatMap((line) => [line, Buffer.from('\n')]));
  if (parquet.recognise(joined())) return inspectParquet(session, file, request);
  if (isGzip(joined()))
    throw failure(`${name} is gzip, which Spark knows only by the name`, `Rename it to end in .gz, ${RUN_HERE}.`);
  const encoding = textEncoding(name, joined(), request.options.encoding);
  if (encoding && encoding !== 'windows-1252')
    throw failure(`${name} is ${encoding}, which Spark cannot split into lines`, `Convert it to UTF-8, ${RUN_HERE}.`);

  const fetchHead = async ({ rows, bytes }: Look) => {
    if (lines.length === asked && rows > asked) {
      asked = rows + 100;
      lines = await firstLines(asked);
    }
    const head = joined();
    return { bytes: head.subarray(0, bytes), whole: lines.length < asked && head.length <= bytes };
  };
  const layout = await findTextLayout(name, fetchHead, request.options, request.needs);
  if (!layout) return undefined;
  const { dialect, sample, ...findings } = layout;
  const multiline = sample.rows.some((row) => row.some((field) => field.includes('\n')));
  const shape = {
    dialect,
    multiline,
    preamble: lines.slice(0, dialect.firstLine - 1).filter((line) => line.length > 0),
  };
  return { ...findings, ...file, name, shape, description: `text, delimiter ${JSON.stringify(dialect.delimiter)}` };
}

/** A view with the columns `c0`, `c1` and so on, and `file`: the user's own names never enter SQL. */
export function parquetView(session: Session, paths: string[], width: number): Promise<string> {
  const input = project(readFiles('parquet', paths.map(escapeGlob)), '*', '_metadata.file_path');
  return session.view({
    toDf: { input, columnNames: [...Array.from({ length: width }, (_, column) => `c${column}`), 'file'] },
  });
}

async function inspectParquet(
  session: Session,
  file: Listed,
  { options, needs }: PointRequest,
): Promise<ClusterFile | undefined> {
  const name = shownPath(file.path);
  const named = await session.view(readFiles('parquet', [escapeGlob(file.path)]));
  const described = await session.rows<{ col_name: string; data_type: string }>(
    parameterisedSql(() => `DESCRIBE QUERY SELECT * FROM ${named}`),
  );
  const [names, types] = [described.map((column) => column.col_name), described.map((column) => column.data_type)];
  const kindOf = (type: string) => (type === 'binary' ? 'binary' : /^(date|time)/.test(type) ? 'time' : 'other');
  const sampled = columnsWorthSampling(
    names.map((column, i) => ({ name: column, kind: kindOf(types[i]) })),
    options,
    needs,
  );

  const texts = sampled.map((column) => `${typedField(column, types[column]).text} AS c${column}`);
  const view = await parquetView(session, [file.path], names.length);
  const first = await session.rows<Record<string, string>>(
    parameterisedSql(() => `SELECT ${[...texts, 'file'].join(', ')} FROM ${view} LIMIT ${SAMPLE_ROWS}`),
  );
  if (first.length === 0) return undefined;
  const rows = first.map((row) => names.map((_, column) => row[`c${column}`] ?? ''));
  const findings = await findColumns(new Sample(name, names, names.length, rows), options, needs);
  return { ...findings, ...file, name, shape: { types }, description: 'Parquet' };
}
