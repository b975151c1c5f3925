// Has Spark parse a path's files once, keep the points, and account for the rows that it left out.

import type { OrderEvidence } from '../../input/columns/date-order.js';
import { splitRecord } from '../../input/formats/text/records.js';
import type { RowRules } from '../../input/rows/rules.js';
import { describeExample, EXAMPLES_KEPT, type Example, type Tally } from '../../input/rows/tally.js';
import { STRICT_REMEDY } from '../../input/rows/validator.js';
import { shownPath } from '../../input/sources/sources.js';
import { failure } from '../../messages/errors.js';
import { quoted } from '../../messages/phrases.js';
import type { Relation } from './connect/protocol.js';
import { escapeGlob, project, readFiles } from './connect/relations.js';
import type { Session } from './connect/session.js';
import { type ClusterFile, parquetView } from './inspect.js';
import { type Bind, parameterisedSql } from './sql/parameters.js';
import { pointsOf } from './sql/points.js';
import { QueryBuilder } from './sql/query-builder.js';
import { type Rows, recordsOf, type TextShape, textRows, typedRows } from './sql/records.js';
import { timeInBothOrders } from './sql/values/time.js';

interface FileCounts extends Record<'rows' | 'missing' | 'unreadable', number> {
  file: string;
  short: boolean;
  open: boolean;
}

function linesOf(paths: string[], options?: Record<string, string>): Relation {
  return project(
    readFiles('text', paths.map(escapeGlob), options),
    'value',
    '_metadata.file_path AS file',
    '_metadata.file_block_start AS block',
  );
}

/** Gives a way to start a query on the rows of files that have one layout. */
async function openRows(session: Session, files: ClusterFile[]): Promise<(bind: Bind) => [QueryBuilder, Rows]> {
  const [{ shape }] = files;
  const paths = files.map(({ path }) => path);
  const view = await ('types' in shape
    ? parquetView(session, paths, shape.types.length)
    : session.view(linesOf(paths)));
  return (bind) => {
    if ('types' in shape) return [new QueryBuilder(`SELECT *, '' AS value FROM ${view}`, bind), typedRows(shape.types)];
    const pipeline = new QueryBuilder(recordsOf(view, shape, bind), bind);
    return [pipeline, textRows(pipeline, shape)];
  };
}

/** Every row of the files, with the columns that `pointsOf` gives. */
export async function parsedRows(session: Session, files: ClusterFile[], rules: RowRules): Promise<Relation> {
  const byLayout = new Map<string, ClusterFile[]>();
  for (const file of files) {
    const layout = JSON.stringify([file.shape, file.columns]);
    byLayout.set(layout, [...(byLayout.get(layout) ?? []), file]);
  }
  const groups = await Promise.all(
    [...byLayout.values()].map(async (group) => ({ columns: group[0].columns, start: await openRows(session, group) })),
  );
  return parameterisedSql((bind) =>
    groups.map(({ columns, start }) => `(${pointsOf(...start(bind), columns, rules)})`).join(' UNION ALL '),
  );
}

export async function searchForOrder(session: Session, file: ClusterFile): Promise<OrderEvidence> {
  const start = await openRows(session, [file]);
  const query = parameterisedSql((bind) => {
    const [pipeline, rows] = start(bind);
    const { monthFirst, dayFirst } = timeInBothOrders(pipeline, rows.field(file.columns.time?.column ?? 0));
    return `SELECT double(count(${monthFirst}) - count(${dayFirst})) AS lead, any(${monthFirst} != ${dayFirst}) AS matters
      FROM (${pipeline.sql})`;
  });
  const [{ lead, matters }] = await session.rows<{ lead: number; matters: boolean | null }>(query);
  if (lead !== 0) return lead > 0 ? 'month first' : 'day first';
  return matters ? 'none' : 'no matter';
}

/** Returns a query with `x`, `y`, `t` and `w` of the rows that are kept. */
export async function loadPoints(
  session: Session,
  files: ClusterFile[],
  rules: RowRules,
): Promise<{ points: string; tally: Tally }> {
  let { view, counts } = await parseAndCount(session, files, rules);
  // Lines are read one by one unless that proves wrong, for joining them costs a sort.
  while (await takeMoreCare(session, files, counts)) ({ view, counts } = await parseAndCount(session, files, rules));

  const total = (key: 'rows' | 'missing' | 'unreadable') => counts.reduce((sum, file) => sum + file[key], 0);
  const tally = { rows: total('rows'), missing: total('missing'), unreadable: total('unreadable') };
  const examples = tally.unreadable > 0 ? await examplesOf(session, view, 'unreadable') : [];
  if (rules.strict && tally.unreadable + tally.missing > 0) {
    throw failure(describeExample(examples[0] ?? (await examplesOf(session, view, 'missing'))[0]), STRICT_REMEDY);
  }
  return { points: `SELECT x, y, t, w FROM ${view} WHERE fault IS NULL`, tally: { ...tally, examples } };
}

async function parseAndCount(session: Session, files: ClusterFile[], rules: RowRules) {
  const view = await session.cachedView(await parsedRows(session, files, rules));
  const query = `SELECT file, double(count_if(fault IS DISTINCT FROM 'no row')) AS rows, double(count_if(fault = 'missing')) AS missing,
    double(count_if(fault = 'unreadable')) AS unreadable, any(short AND fault IS DISTINCT FROM 'unreadable') AS short, any(open) AS open
    FROM ${view} GROUP BY file`;
  return { view, counts: await session.rows<FileCounts>(parameterisedSql(() => query)) };
}

async function examplesOf(session: Session, view: string, fault: 'missing' | 'unreadable'): Promise<Example[]> {
  const query = `SELECT file, culprit FROM ${view} WHERE fault = '${fault}' LIMIT ${EXAMPLES_KEPT}`;
  return (await session.rows<{ file: string; culprit: string | null }>(parameterisedSql(() => query))).map(
    ({ file, culprit }) => ({
      file: shownPath(decodeURIComponent(file)),
      reason: culprit === null ? 'a row has a missing value' : `${quoted(culprit)} cannot be read`,
    }),
  );
}

/** Changes the shape of the files that turned out to need it, and returns whether there were any. */
async function takeMoreCare(session: Session, files: ClusterFile[], counts: FileCounts[]): Promise<boolean> {
  const samePath = (one: string, other: string) => one.replace(/:\/+/, ':/') === other.replace(/:\/+/, ':/');
  let changed = false;
  for (const { file: uri, short, open } of counts.filter((file) => file.short || file.open)) {
    const file = files.find(({ path }) => samePath(path, decodeURIComponent(uri)));
    if (!file || 'types' in file.shape) throw new Error(`Spark read ${uri}, which is not among the text files`);
    const { shape } = file;
    if (open && shape.multiline)
      throw failure(
        `${file.name}: a quote opens and is not closed`,
        'Run without Spark to learn the line, or to read tab-separated text with stray quotes.',
      );
    const cutOff = short && !open && !shape.cutOff ? await cutOffLine(session, file, shape) : undefined;
    if (open || cutOff) {
      file.shape = { ...shape, multiline: shape.multiline || open, cutOff };
      changed = true;
    }
  }
  return changed;
}

/** The last line, if it is short and has no line end. Spark drops line ends, so the file's size has to tell. */
async function cutOffLine(
  session: Session,
  { path, size }: ClusterFile,
  { dialect }: TextShape,
): Promise<Uint8Array | undefined> {
  const view = await session.view(linesOf([path], { lineSep: '\n' }));
  const query = `SELECT double(sum(octet_length(value) + 1)) AS bytes, max_by(cast(value AS BINARY), struct(block, id)) AS line
    FROM (SELECT *, monotonically_increasing_id() AS id FROM ${view})`;
  const [{ bytes, line }] = await session.rows<{ bytes: number; line: Uint8Array }>(parameterisedSql(() => query));
  const last = line.subarray(line.lastIndexOf(0x0d) + 1);
  // Spark drops a byte-order mark too.
  const isEnded = [0, 3].includes(size - bytes) || last.length === 0;
  const fields = splitRecord(Buffer.from(last).toString(), dialect.delimiter);
  return !isEnded && fields && fields.length < dialect.width ? last : undefined;
}
