// An SQLite file, as a copy in memory, so that the user's file is never locked or changed.

import { readSync } from 'node:fs';
import initSqlJs, { type Database, type SqlJsStatic, type SqlValue } from 'sql.js';
import { failure, type HotspotError, reasonOf } from '../../../base/errors.js';
import { openSeekable } from '../../sources/bytes.js';
import { sidecarOf } from '../../sources/sidecars.js';
import { type Source, ZipMember } from '../../sources/source.js';
import { checkHeldBytes, checkSize } from '../format.js';

const TO_SMALLER = 'Export the layer, for instance with: ogr2ogr -f CSV -lco GEOMETRY=AS_WKT layer.csv FILE LAYER';
/** These two bytes of the header are 2 where a write-ahead log is used, which a copy in memory cannot have. */
const JOURNAL_MODE = [18, 20];

export type Cell = SqlValue | bigint;
/** The published types lack the second parameter. */
type GetRow = (parameters: null, config: { useBigInt: boolean }) => Cell[];

let sqlite: Promise<SqlJsStatic> | undefined;

export class SqliteFile {
  private constructor(
    readonly name: string,
    private readonly database: Database,
  ) {}

  static async open(source: Source): Promise<SqliteFile> {
    refusePendingChanges(source);
    const bytes = await bytesOf(source);
    sqlite ??= loadSqlite();
    const { Database } = await sqlite;
    return new SqliteFile(source.name, new Database(bytes.fill(1, ...JOURNAL_MODE)));
  }

  *rows(sql: string, ...parameters: SqlValue[]): Generator<Cell[]> {
    try {
      const statement = this.database.prepare(sql, parameters);
      while (statement.step()) yield (statement.get as GetRow).call(statement, null, { useBigInt: true });
    } catch (error) {
      throw this.damaged(reasonOf(error));
    }
  }

  /** Whether every table and function that a query names is there. */
  understands(sql: string): boolean {
    try {
      return this.database.prepare(sql).free();
    } catch (error) {
      if (reasonOf(error).startsWith('no such')) return false;
      throw this.damaged(reasonOf(error));
    }
  }

  damaged(reason: string): HotspotError {
    return failure(`${this.name}: the GeoPackage is cut off or damaged (${reason})`, 'Download or export it again.');
  }

  /** Frees the statements too. */
  close(): void {
    this.database.close();
  }
}

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/**
 * Compiling WebAssembly does not hold the event loop. With an empty loop Node blocks until V8's threads are done, and
 * one of them may be waiting for it to collect garbage (https://github.com/nodejs/node/issues/54918).
 */
function loadSqlite(): Promise<SqlJsStatic> {
  const keepAlive = setInterval(() => {}, 1000);
  return initSqlJs().finally(() => clearInterval(keepAlive));
}

function refusePendingChanges(source: Source): void {
  const log = sidecarOf(source, 'gpkg-wal');
  const size = log instanceof ZipMember ? log.entry.size : log && 'size' in log && log.size;
  if (!size) return;
  throw failure(
    `${source.name} has changes that are still in ${log?.name}`,
    'Close the program that has it open, or open and close it once, as with ogrinfo.',
  );
}

async function bytesOf(source: Source): Promise<Uint8Array> {
  checkHeldBytes(source, 'a GeoPackage', TO_SMALLER);
  const { fd, size, close } = await openSeekable(source);
  try {
    checkSize(source.name, size, 'a GeoPackage', TO_SMALLER);
    // sql.js copies by `slice`, which for a Buffer makes no copy.
    const bytes = Buffer.alloc(size);
    for (let at = 0, count = 1; at < size && count > 0; at += count) count = readSync(fd, bytes, at, size - at, at);
    return bytes;
  } finally {
    close();
  }
}
