// Looks at a path's files on the cluster and says how to read them.

import { settleDateOrders, withFilterAsTime } from '../../input/columns/date-order.js';
import { hasTranslatedTerm } from '../../input/columns/translate-name.js';
import { inWesternSpelling } from '../../input/columns/values/east-asian-time.js';
import { readCrsOption } from '../../input/crs/option.js';
import { settleCoordinates } from '../../input/crs/points.js';
import type { UsableSystem } from '../../input/crs/usable-system.js';
import type { FileReport } from '../../input/formats/format.js';
import { findCodePage } from '../../input/formats/text/find-encoding.js';
import { needsWithFilters } from '../../input/rows/week-filter.js';
import { isGzip } from '../../input/sources/bytes.js';
import { failure } from '../../messages/errors.js';
import type { PointRequest } from '../engine.js';
import type { Session } from './connect/session.js';
import { searchForOrder } from './date-order.js';
import { FileHead } from './file-head.js';
import type { ClusterFile } from './formats/format.js';
import { sparkFormatOf } from './formats/list.js';
import { text } from './formats/text/format.js';
import type { ListedFile } from './list-files.js';
import { listFiles } from './list-files.js';
import { OR_RUN_LOCALLY } from './remedies.js';
import { spellingOf } from './sql/values/time-pattern.js';

const FILES_AT_A_TIME = 8;

/** Files without rows are left out. */
export async function inspectOnCluster(session: Session, request: PointRequest): Promise<ClusterFile[]> {
  const given = await systemInDegrees(request.options.crs);
  const listed = await listFiles(session, request.path);
  const needs = { ...needsWithFilters(request.needs, request.options), commonValues: listed.length === 1 };
  const files: ClusterFile[] = [];
  for (let start = 0; start < listed.length; start += FILES_AT_A_TIME) {
    const batch = listed.slice(start, start + FILES_AT_A_TIME);
    const inspected = await Promise.all(batch.map((file) => inspectFile(session, file, { ...request, needs }, given)));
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
  const found: FileReport = { ...findings, name: file.name, description };
  const { report, conversion } = settleCoordinates(found, request.needs, given, crs);
  if (conversion) {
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
  const localOnly = {
    'degrees with minutes or N, S, E and W': position.sexagesimal,
    "a spreadsheet's day numbers": styles.some((style) => style?.kind === 'day number'),
    "dates at a zone's midnight in UTC": time?.clock?.dayShift,
    'Chinese, Japanese or Korean dates': examples.some(
      (example, index) => styles[index]?.kind === 'text' && inWesternSpelling(example),
    ),
  };
  const [what] = Object.entries(localOnly).find(([, isUsed]) => isUsed) ?? [];
  if (what) throw failure(`${name} has ${what}, which Spark does not read`, `Convert them, ${OR_RUN_LOCALLY}.`);
}
