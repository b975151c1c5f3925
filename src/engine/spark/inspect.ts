// Looks at a path's files on the cluster and says how to read them.

import { settleDateOrders } from '../../input/columns/date-order.js';
import { readCrsOption } from '../../input/crs/option.js';
import { settleCoordinates } from '../../input/crs/points.js';
import type { UsableSystem } from '../../input/crs/usable-system.js';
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
  const given = await systemInDegrees(request.options.crs);
  const listed = await listFiles(session, request.path);
  const files: ClusterFile[] = [];
  for (let start = 0; start < listed.length; start += FILES_AT_A_TIME) {
    const batch = listed.slice(start, start + FILES_AT_A_TIME);
    const inspected = await Promise.all(batch.map((file) => inspectFile(session, file, request, given)));
    files.push(...inspected.filter((file) => file !== undefined));
  }
  for (const file of files) checkTimePattern(file);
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
  const inspection = await format.inspect(session, { file, head }, request);
  if (!inspection) return undefined;
  const { findings, description, layout } = inspection;
  const { report } = settleCoordinates({ ...findings, name: file.name, description }, request.needs, given);
  return { ...report, ...file, format, layout };
}

/** A pattern that Spark cannot follow is refused now, before any work. */
function checkTimePattern({ columns }: ClusterFile): void {
  if (columns.time?.style.kind === 'pattern') spellingOf(columns.time.style.pattern);
}
