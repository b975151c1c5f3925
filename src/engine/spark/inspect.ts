// Looks at a path's files on the cluster and says how to read them.

import { settleDateOrders } from '../../input/columns/date-order.js';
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
  const listed = await listFiles(session, request.path);
  const files: ClusterFile[] = [];
  for (let start = 0; start < listed.length; start += FILES_AT_A_TIME) {
    const batch = listed.slice(start, start + FILES_AT_A_TIME);
    const inspected = await Promise.all(batch.map((file) => inspectFile(session, file, request)));
    files.push(...inspected.filter((file) => file !== undefined));
  }
  for (const file of files) checkTimePattern(file);
  await settleDateOrders(files, (file) => searchForOrder(session, file));
  return files;
}

async function inspectFile(
  session: Session,
  file: ListedFile,
  request: PointRequest,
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
  return { ...findings, ...file, description, format, layout };
}

/** A pattern that Spark cannot follow is refused now, before any work. */
function checkTimePattern({ columns }: ClusterFile): void {
  if (columns.time?.style.kind === 'pattern') spellingOf(columns.time.style.pattern);
}
