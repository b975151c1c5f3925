// Delta, Iceberg and Hudi tables keep superseded files beside the current ones. Only their logs tell which are which.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { failure, type HotspotError, reasonOf } from '../../base/errors.js';

const DELTA_LOG = '_delta_log';
const DELTA_COMMIT = /^\d{20}\.json$/;

interface DeltaAction {
  add?: { path: string; deletionVector?: unknown };
  remove?: { path: string };
  metaData?: { configuration?: Record<string, string> };
}

/** The current files of the table that a folder with these entries holds. Nothing, if it is an ordinary folder. */
export function currentTableFiles(folder: string, entries: string[]): string[] | undefined {
  if (entries.includes(DELTA_LOG)) return currentDeltaFiles(folder);
  if (entries.includes('.hoodie')) throw unreadTable(folder, 'a Hudi table', 'hudi');
  if (entries.includes('metadata') && isIcebergMetadata(join(folder, 'metadata'))) {
    throw unreadTable(folder, 'an Iceberg table', 'iceberg');
  }
  return undefined;
}

function isIcebergMetadata(folder: string): boolean {
  return existsSync(`${folder}/.`) && readdirSync(folder).some((name) => /\.metadata\.json(\.gz)?$/.test(name));
}

export function unreadTable(folder: string, kind: string, sparkFormat: string): HotspotError {
  return failure(
    `${folder} is ${kind}: its files may hold rows that were since replaced or deleted`,
    `Export the current rows, in Spark with: spark.read.format("${sparkFormat}").load(${JSON.stringify(folder)}).write.parquet("current")`,
  );
}

function currentDeltaFiles(folder: string): string[] {
  const refusal = (what: string) => unreadTable(folder, `a Delta table ${what}`, 'delta');
  const log = join(folder, DELTA_LOG);
  const commits = readdirSync(log)
    .filter((name) => DELTA_COMMIT.test(name))
    .sort();
  const isWhole = commits.length > 0 && commits.every((name, version) => Number.parseInt(name, 10) === version);
  if (!isWhole) throw refusal('whose log does not go back to its start');

  const current = new Map<string, DeltaAction['add']>();
  for (const commit of commits) {
    const actions = deltaActions(join(log, commit));
    // A commit may remove a file and add it again, in either order.
    for (const { remove } of actions) if (remove) current.delete(remove.path);
    for (const { add, metaData } of actions) {
      if (add) current.set(add.path, add);
      const mapping = metaData?.configuration?.['delta.columnMapping.mode'] ?? 'none';
      if (mapping !== 'none') throw refusal('with mapped columns');
    }
  }
  if ([...current.values()].some((add) => add?.deletionVector)) throw refusal('with deletion vectors');
  const paths = [...current.keys()];
  if (paths.some((path) => /^(\/|\w+:)/.test(path))) throw refusal('with files in other places');
  return paths.map((path) => join(folder, decodeURIComponent(path))).sort();
}

function deltaActions(commit: string): DeltaAction[] {
  try {
    const lines = readFileSync(commit, 'utf8').split('\n');
    return lines.filter((line) => line.trim()).map((line) => JSON.parse(line));
  } catch (error) {
    throw failure(`${commit}: the Delta log is damaged (${reasonOf(error)})`, 'Copy the table again.');
  }
}
