// Lists a path's files through Spark, as only the cluster may be able to see them.

import { failure } from '../../base/errors.js';
import { shownPath } from '../../input/sources/sources.js';
import { unreadTable } from '../../input/sources/table-log.js';
import { escapeGlob, project } from '../connect/protocol.js';
import type { Session } from '../connect/session.js';
import { OR_RUN_LOCALLY } from '../connect/target.js';

/** These tables keep superseded files beside the current ones, and Spark's listing hides the logs that tell them apart. */
const TABLE_LOGS = [
  { kind: 'a Delta table', glob: '_delta_log/*.json', sparkFormat: 'delta' },
  { kind: 'a Hudi table', glob: '.hoodie/hoodie.properties', sparkFormat: 'hudi' },
  { kind: 'an Iceberg table', glob: 'metadata/*.metadata.json*', sparkFormat: 'iceberg' },
];
const HIDDEN_NAME = /(^|\/)[_.][^/]*$/;

export interface ListedFile {
  /** As Spark knows it. */
  path: string;
  /** As shown to the user. */
  name: string;
  size: number;
}

/** A path is a glob only if nothing has that very name. */
export async function listFiles(session: Session, path: string): Promise<ListedFile[]> {
  const globs = new Set([escapeGlob(path), path]);
  for (const glob of globs) {
    try {
      const files = await filesMatching(session, glob);
      if (files.length === 0) refuseHiddenName(path);
      if (!files[0]?.path.endsWith(path)) await refuseTable(session, path, glob);
      return files;
    } catch (error) {
      if (!isNotFound(error)) throw error;
    }
  }
  throw failure(
    `${shownPath(path)}: Spark finds no such file or directory`,
    'Give the path as the cluster sees it, such as hdfs:///trips or s3a://bucket/trips.',
  );
}

async function filesMatching(session: Session, glob: string): Promise<ListedFile[]> {
  const files = session.files('binaryFile', [glob], { recursiveFileLookup: 'true' });
  const rows = await session.rows<{ path: string; size: number }>(project(files, 'path', 'double(length) AS size'));
  rows.sort((a, b) => (a.path < b.path ? -1 : 1));
  return rows.map(({ path, size }) => ({ path, name: shownPath(path), size }));
}

function refuseHiddenName(path: string): void {
  if (!HIDDEN_NAME.test(path)) return;
  throw failure(
    `${shownPath(path)}: Spark passes over files whose names start with _ or .`,
    `Rename it, ${OR_RUN_LOCALLY}.`,
  );
}

async function refuseTable(session: Session, path: string, folder: string): Promise<void> {
  for (const { kind, glob, sparkFormat } of TABLE_LOGS) {
    try {
      await filesMatching(session, `${folder}/${glob}`);
    } catch (error) {
      if (isNotFound(error)) continue;
      throw error;
    }
    throw unreadTable(shownPath(path), kind, sparkFormat);
  }
}

function isNotFound(error: unknown): boolean {
  return (error as Error).message.includes('PATH_NOT_FOUND');
}
