// Files that are parts of one table. Its folders, such as `type=theft`, stand for columns. Delta, Iceberg and Hudi keep
// superseded files beside the current ones, and only their logs tell which are which.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { failure, type HotspotError, reasonOf } from '../../base/errors.js';
import { shellWord } from '../../base/phrases.js';
import type { DiskFile } from './source.js';

const DELTA_LOG = '_delta_log';
const DELTA_COMMIT = /^\d{20}\.json$/;

const PARTITION = /^(\w[\w.%-]*)=(.*)$/;
const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

interface DeltaAction {
  add?: { path: string; deletionVector?: unknown; partitionValues?: Record<string, string | null> };
  remove?: { path: string };
  metaData?: { configuration?: Record<string, string>; schemaString?: string };
}

/** By path. */
type TableFiles = Map<string, DiskFile['tableColumns']>;

/** Without the superseded files, which a pattern or a partition's folder may lead to without meeting the log. */
export function currentOnly(files: DiskFile[]): DiskFile[] {
  const tables = new Map<string, TableFiles | undefined>();
  return files.flatMap((file) => {
    const { root } = partitionsOf(file.name);
    if (!tables.has(root)) tables.set(root, existsSync(join(root, DELTA_LOG)) ? currentDeltaFiles(root) : undefined);
    const table = tables.get(root);
    if (!table) return withPartitions(file);
    const path = join(file.name);
    return table.has(path) ? { ...file, tableColumns: table.get(path) } : [];
  });
}

export function withPartitions(file: DiskFile): DiskFile {
  return { ...file, tableColumns: partitionsOf(file.name).values };
}

export function partitionsOf(path: string): { root: string; values: Record<string, string> } {
  const decoded = (text: string) =>
    text.replace(/(%[\da-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString());
  const entries: [string, string][] = [];
  let root = dirname(path);
  for (; PARTITION.test(basename(root)); root = dirname(root)) {
    const [, name, value] = PARTITION.exec(basename(root)) as string[];
    entries.unshift([decoded(name), value === NULL_PARTITION ? '' : decoded(value)]);
  }
  return { root, values: Object.fromEntries(entries) };
}

/** The current files of the table that a folder with these entries holds. Nothing, if it is an ordinary folder. */
export function currentTableFiles(folder: string, entries: string[]): string[] | undefined {
  if (entries.includes(DELTA_LOG)) return [...currentDeltaFiles(folder).keys()].sort();
  if (entries.some((name) => name.endsWith('.gdbtable'))) throw fileGeodatabase(folder, folder);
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

export function fileGeodatabase(name: string, forGdal: string): HotspotError {
  return failure(
    `${name} is an Esri file geodatabase`,
    `Run this, and give converted.gpkg instead: ogr2ogr -f GPKG converted.gpkg ${shellWord(forGdal)}`,
  );
}

function currentDeltaFiles(folder: string): TableFiles {
  const refusal = (what: string) => unreadTable(folder, `a Delta table ${what}`, 'delta');
  const log = join(folder, DELTA_LOG);
  const commits = readdirSync(log)
    .filter((name) => DELTA_COMMIT.test(name))
    .sort();
  const isWhole = commits.length > 0 && commits.every((name, version) => Number.parseInt(name, 10) === version);
  if (!isWhole) throw refusal('whose log does not go back to its start');

  const current = new Map<string, DeltaAction['add']>();
  let schema: string | undefined;
  for (const commit of commits) {
    const actions = deltaActions(join(log, commit));
    // A commit may remove a file and add it again, in either order.
    for (const { remove } of actions) if (remove) current.delete(remove.path);
    for (const { add, metaData } of actions) {
      if (add) current.set(add.path, add);
      schema = metaData?.schemaString ?? schema;
      const mapping = metaData?.configuration?.['delta.columnMapping.mode'] ?? 'none';
      if (mapping !== 'none') throw refusal('with mapped columns');
    }
  }
  if ([...current.values()].some((add) => add?.deletionVector)) throw refusal('with deletion vectors');
  const paths = [...current.keys()];
  if (paths.some((path) => /^(\/|\w+:)/.test(path))) throw refusal('with files in other places');
  // A file that is older than a column has no value in it.
  const names = columnNamesIn(schema);
  const columnsOf = (path: string) => names.map((name) => [name, current.get(path)?.partitionValues?.[name] ?? '']);
  return new Map(paths.map((path) => [join(folder, decodeURIComponent(path)), Object.fromEntries(columnsOf(path))]));
}

function columnNamesIn(schema = ''): string[] {
  try {
    return JSON.parse(schema).fields.map(({ name }: { name: string }) => name);
  } catch {
    return [];
  }
}

function deltaActions(commit: string): DeltaAction[] {
  try {
    const lines = readFileSync(commit, 'utf8').split('\n');
    return lines.filter((line) => line.trim()).map((line) => JSON.parse(line));
  } catch (error) {
    throw failure(`${commit}: the Delta log is damaged (${reasonOf(error)})`, 'Copy the table again.');
  }
}
