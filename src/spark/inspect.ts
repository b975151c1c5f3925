// Looks at a path's files on the cluster and says how to read them.

import { failure } from '../base/errors.js';
import type { PointRequest } from '../engine/engine.js';
import { type OrderEvidence, settleDateOrders, withFilterAsTime } from '../input/columns/date-order.js';
import { hasTranslatedTerm } from '../input/columns/names.js';
import { inWesternSpelling } from '../input/columns/values/east-asian-time.js';
import { settleCoordinates } from '../input/crs/points.js';
import { readCrsOption, type UsableSystem } from '../input/crs/usable-system.js';
import type { FileReport } from '../input/formats/format.js';
import { findCodePage } from '../input/formats/text/encoding.js';
import { formatOf } from '../input/recognise.js';
import { needsWithFilters } from '../input/rows/rules.js';
import { isGzip } from '../input/sources/bytes.js';
import type { Session } from './connect/session.js';
import { OR_RUN_LOCALLY } from './connect/target.js';
import type { ClusterFile, SparkFormat } from './formats/format.js';
import { type ListedFile, listFiles } from './formats/list-files.js';
import { parquet } from './formats/parquet.js';
import { text } from './formats/text.js';
import { FileHead } from './formats/text-records.js';
import { parameterisedSql } from './sql/query.js';
import type { Rows } from './sql/rows.js';
import { spellingOf, timeInBothOrders } from './sql/times.js';

const FILES_AT_A_TIME = 8;

/** Files without rows are left out. */
export async function inspectOnCluster(session: Session, request: PointRequest): Promise<ClusterFile[]> {
  if (request.needs.area)
    throw failure('Spark takes only a box as --bounds, and no polygons', `Give one, ${OR_RUN_LOCALLY}.`);
  const given = await systemInDegrees(request.options.crs);
  const listed = await listFiles(session, request.path);
  const needs = { ...needsWithFilters(request.needs, request.options), commonValues: listed.length === 1 };
  const files: ClusterFile[] = [];
  for (let start = 0; start < listed.length; start += FILES_AT_A_TIME) {
    const batch = listed.slice(start, start + FILES_AT_A_TIME);
    const inspected = await Promise.all(batch.map((file) => inspectFile(session, file, { ...request, needs }, given)));
    const ofPolygons = inspected.find((file) => file?.holdsPolygons);
    if (ofPolygons) return [ofPolygons];
    files.push(...inspected.filter((file) => file !== undefined));
  }
  for (const file of files) checkSpellings(file);
  if (needs.time !== 'yes' && files.every(({ hasOnlyNullTimes }) => hasOnlyNullTimes)) {
    for (const { columns } of files) columns.time = undefined;
  }
  const search = (file: ClusterFile) => searchForOrder(session, file);
  await settleDateOrders(files, search);
  for (const index of request.options.where?.keys() ?? []) {
    const filteredByDate = files.flatMap((file) => withFilterAsTime(file, index) ?? []);
    await settleDateOrders(filteredByDate, search);
  }
  return files;
}

/** `--crs` is taken only where it asks for no conversion. */
export async function systemInDegrees(option: string | undefined): Promise<UsableSystem | undefined> {
  const given = option === undefined ? undefined : await readCrsOption(option);
  if (!given?.conversion) return given;
  throw failure(
    `--crs: Spark cannot convert points from ${given.name}`,
    `Convert them to longitude and latitude (EPSG:4326) beforehand, ${OR_RUN_LOCALLY}.`,
  );
}

async function inspectFile(
  session: Session,
  file: ListedFile,
  request: PointRequest,
  given: UsableSystem | undefined,
): Promise<ClusterFile | undefined> {
  const head = await FileHead.fetch(session, file.path);
  const start = head.bytes();
  // Spark has already unpacked a file whose name ends in .gz.
  if (isGzip(start)) {
    throw failure(
      `${file.name} is gzip, which Spark knows only by the name`,
      `Rename it to end in .gz, ${OR_RUN_LOCALLY}.`,
    );
  }

  const format = sparkFormatOf(file.name, start);
  const codePage = format === text ? await findCodePage(start) : undefined;
  // Where the names of the columns that matter are ASCII, the code page does not.
  const header = codePage && new TextDecoder(codePage).decode(start.subarray(0, start.indexOf('\n')));
  const refuseCodePage = () =>
    failure(`${file.name} is ${codePage}, which Spark does not read`, `Convert it to UTF-8, ${OR_RUN_LOCALLY}.`);
  const filtersByOtherLetters = /\P{ASCII}/u.test(JSON.stringify(request.options.where ?? []));
  if (header !== undefined && (hasTranslatedTerm(header) || filtersByOtherLetters)) throw refuseCodePage();
  const inspection = await format.inspect(session, { file, head }, request);
  if (!inspection) return undefined;
  const { findings, description, layout, crs } = inspection;
  if (codePage && findings.columns.position.kind === 'zone id') throw refuseCodePage();
  const report: FileReport = { ...findings, name: file.name, description };
  if (settleCoordinates(report, request.needs, given, crs)) {
    throw failure(
      `${file.name} is in ${report.system?.name}, from which Spark cannot convert points`,
      `Convert them to longitude and latitude (EPSG:4326) beforehand, ${OR_RUN_LOCALLY}.`,
    );
  }
  return { ...report, ...file, format, layout };
}

/** What Spark cannot follow is refused now, before any work. */
function checkSpellings({ name, columns: { position, time, filters = [] }, timeExample = '' }: ClusterFile): void {
  const dateFilters = filters.filter((filter) => filter.kind === 'date');
  const styles = [time?.style, ...dateFilters.map((filter) => filter.time.style)];
  const examples = [timeExample, ...dateFilters.map(({ example = '' }) => example)];
  for (const style of styles) if (style?.kind === 'pattern') spellingOf(style.pattern);
  if (time?.zone || dateFilters.some((filter) => filter.time.zone)) {
    throw failure('Spark does not move times to a --time-zone', `Convert them beforehand, ${OR_RUN_LOCALLY}.`);
  }
  const localOnly = {
    'degrees with minutes or N, S, E and W': position.sexagesimal,
    "a spreadsheet's day numbers":
      styles.some((style) => style?.kind === 'day number') || time?.clock?.digits === 'share of a day',
    "dates at a zone's midnight in UTC": time?.clock?.dayShift,
    'Chinese, Japanese or Korean dates': examples.some(
      (example, index) => styles[index]?.kind === 'text' && inWesternSpelling(example),
    ),
  };
  const [what] = Object.entries(localOnly).find(([, isUsed]) => isUsed) ?? [];
  if (what) throw failure(`${name} has ${what}, which Spark does not read`, `Convert them, ${OR_RUN_LOCALLY}.`);
}

const SPARK_FORMATS: SparkFormat[] = [text, parquet];

/** Refuses a format that only the embedded engine reads. */
function sparkFormatOf(fileName: string, start: Buffer): SparkFormat {
  const recognised = formatOf(start);
  const format = SPARK_FORMATS.find(({ embedded }) => embedded === recognised);
  if (format) return format;

  const choices = SPARK_FORMATS.map(({ embedded }) => embedded.name).join(' or ');
  throw failure(
    `${fileName} is ${recognised.name}, which Spark cannot read`,
    `Convert it to ${choices}, ${OR_RUN_LOCALLY}.`,
  );
}

// Has Spark search a whole file for whether its dates have the month or the day first.

interface OrderComparison {
  /** How many more dates can be read with the month first than with the day first. */
  monthFirstLead: number;
  /** Null if no date can be read both ways. */
  orderMatters: boolean | null;
}

/** The order under which more dates can be read wins. */
async function searchForOrder(session: Session, file: ClusterFile): Promise<OrderEvidence> {
  const writeRows = await file.format.openRows(session, [file.path], file.layout);
  const dateColumn = file.columns.time?.column ?? 0;
  const query = parameterisedSql((bind) => comparisonQuery(writeRows(bind), dateColumn));
  const [{ monthFirstLead, orderMatters }] = await session.rows<OrderComparison>(query);
  if (monthFirstLead > 0) return 'month first';
  if (monthFirstLead < 0) return 'day first';
  return orderMatters ? 'none' : 'no matter';
}

function comparisonQuery(rows: Rows, dateColumn: number): string {
  const { monthFirst, dayFirst } = timeInBothOrders(rows.query, rows.field(dateColumn));
  return `
    SELECT
      double(count(${monthFirst}) - count(${dayFirst})) AS monthFirstLead,
      any(${monthFirst} != ${dayFirst}) AS orderMatters
    FROM (${rows.query.sql})`;
}
