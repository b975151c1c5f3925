// Lists a path's files through Spark, as only the cluster may be able to see them.

import { shownPath } from '../../input/sources/sources.js';
import { failure } from '../../messages/errors.js';
import { escapeGlob, project, readFiles } from './connect/relations.js';
import type { Session } from './connect/session.js';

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
      return await filesMatching(session, glob);
    } catch (error) {
      if (!(error as Error).message.includes('PATH_NOT_FOUND')) throw error;
    }
  }
  throw failure(
    `${shownPath(path)}: Spark finds no such file or directory`,
    'Give the path as the cluster sees it, such as hdfs:///trips or s3a://bucket/trips.',
  );
}

async function filesMatching(session: Session, glob: string): Promise<ListedFile[]> {
  const files = readFiles('binaryFile', [glob], { recursiveFileLookup: 'true' });
  const rows = await session.rows<{ path: string; size: number }>(project(files, 'path', 'double(length) AS size'));
  rows.sort((a, b) => (a.path < b.path ? -1 : 1));
  return rows.map(({ path, size }) => ({ path, name: shownPath(path), size }));
}
