// Looks at a path's files on the cluster and says how to read them.

import { settleDateOrders } from '../../input/columns/date-order.js';
import { hasTranslatedTerm } from '../../input/columns/translate-name.js';
import { inWesternSpelling } from '../../input/columns/values/east-asian-time.js';
import { readCrsOption } from '../../input/crs/option.js';
import { settleCoordinates } from '../../input/crs/points.js';
import type { UsableSystem } from '../../input/crs/usable-system.js';
import { findCodePage } from '../../input/formats/text/find-encoding.js';
import { isGzip } from '../../input/sources/bytes.js';
import { failure } from '../../messages/errors.js';
import type { PointRequest } from '../engine.js';
import type { Session } from './connect/session.js';
import { searchForOrder } from './date-order.js';
import { FileHead } from './file-head.js';
import type { ClusterFile } from './formats/format.js';
import { sparkFormatOf } from './formats/list.js';
import type { ListedFile } from './list-files.js';
import { listFiles } from './list-files.js';
import { OR_RUN_LOCALLY } from './remedies.js';
import { spellingOf } from './sql/values/time-pattern.js';

const FILES_AT_A_TIME = 8;

/** Files without rows are left out. */
export async function inspectOnCluster(session: Session, request: PointRequest): Promise<ClusterFile[]> {
  const filter = (['where', 'hours', 'days'] as const).find((name) => request.options[name]);
  if (filter) throw failure(`--${filter} does not work on Spark`, `Filter the rows beforehand, ${OR_RUN_LOCALLY}.`);
  const given = await systemInDegrees(request.options.crs);
  const listed = await listFiles(session, request.path);
  const files: ClusterFile[] = [];
  for (let start = 0; start < listed.length; start += FILES_AT_A_TIME) {
    const batch = listed.slice(start, start + FILES_AT_A_TIME);
    const inspected = await Promise.all(batch.map((file) => inspectFile(session, file, request, given)));
    files.push(...inspected.filter((file) => file !== undefined));
  }
  for (const file of files) checkSpellings(file);
  await settleDateOrders(files, (file) => searchForOrder(session, file));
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
  const codePage = await findCodePage(start);
  // Where the names of the columns that matter are ASCII, the code page does not.
  if (codePage && hasTranslatedTerm(new TextDecoder(codePage).decode(start.subarray(0, start.indexOf('\n'))))) {
    throw failure(`${file.name} is ${codePage}, which Spark does not read`, `Convert it to UTF-8, ${OR_RUN_LOCALLY}.`);
  }
  const inspection = await format.inspect(session, { file, head }, request);
  if (!inspection) return undefined;
  const { findings, description, layout } = inspection;
  const { report } = settleCoordinates({ ...findings, name: file.name, description }, request.needs, given);
  return { ...report, ...file, format, layout };
}

/** What Spark cannot follow is refused now, before any work. */
function checkSpellings({ name, columns: { position, time }, timeExample = '' }: ClusterFile): void {
  if (time?.style.kind === 'pattern') spellingOf(time.style.pattern);
  const localOnly = {
    'degrees with minutes or N, S, E and W': position.sexagesimal,
    'dates in several columns': time?.style.kind === 'parts',
    "a spreadsheet's day numbers": time?.style.kind === 'day number',
    "dates at a zone's midnight in UTC": time?.clock?.dayShift,
    'Chinese, Japanese or Korean dates': time?.style.kind === 'text' && inWesternSpelling(timeExample),
  };
  const [what] = Object.entries(localOnly).find(([, isUsed]) => isUsed) ?? [];
  if (what) throw failure(`${name} has ${what}, which Spark does not read`, `Convert them, ${OR_RUN_LOCALLY}.`);
}
