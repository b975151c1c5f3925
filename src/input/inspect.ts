// Looks at local sources and says how to read them.

import { evenlySpaced } from '../analysis/statistics/summaries.js';
import { checkpoint } from '../base/checkpoint.js';
import { columnLabel, type InputOptions, type Needs } from './columns/columns.js';
import { type OrderEvidence, settleDateOrders, withFilterAsTime } from './columns/date-order.js';
import { NoCoordinates } from './columns/find-position.js';
import { evidentOrder, writtenOffset } from './columns/values/time.js';
import { settleCoordinates } from './crs/points.js';
import { readCrsOption, type UsableSystem } from './crs/usable-system.js';
import type { FileReport, PointFile } from './formats/format.js';
import { isProseOrPicture } from './formats/text/other-kinds.js';
import { readPart, wholeFile } from './parts.js';
import { recognise, text } from './recognise.js';
import { withFileAndLine } from './rows/batch.js';
import { needsWithFilters } from './rows/rules.js';
import { isAboutTheData } from './sources/archive.js';
import type { Source } from './sources/source.js';

export type InspectedFile = FileReport & { file: PointFile };

/** A web page under such a name is a download that went wrong. */
const DATA_NAME = /\.(csv|tsv|tab|json|geojson|ndjson|jsonl|parquet|xlsx|shp|gpkg|km[lz]|zip|gz)$/i;

interface Listeners {
  onProgress?(done: number, files: number): void;
  /** Told of a README or the like among the sources. */
  passOver?(source: Source): void;
}

/** Sources without rows are left out. */
export async function inspect(
  sources: Source[],
  options: InputOptions,
  needs: Needs,
  { onProgress, passOver }: Listeners = {},
): Promise<InspectedFile[]> {
  const files: InspectedFile[] = [];
  const given = options.crs === undefined ? undefined : await readCrsOption(options.crs);
  const allNeeds = { ...needsWithFilters(needs, options), prefersProjected: given?.conversion?.isProjected };
  const needsOfFirst = { ...allNeeds, commonValues: true };
  for (const [index, source] of sources.entries()) {
    if (index > 0) onProgress?.(index, sources.length);
    await checkpoint();
    const inspecting = inspectOne(source, options, files.length === 0 ? needsOfFirst : allNeeds, given);
    const hasOthers = files.length > 0 || index + 1 < sources.length;
    if (hasOthers && (await isDocument(source, inspecting))) {
      passOver?.(source);
      continue;
    }
    const inspected = await inspecting;
    // Then none of the files is read for points.
    if (inspected?.holdsPolygons) return [inspected];
    if (inspected) files.push(inspected);
  }
  const canDoWithoutTime = allNeeds.time !== 'yes';
  if (canDoWithoutTime && files.every(({ hasOnlyNullTimes }) => hasOnlyNullTimes)) {
    for (const { columns } of files) columns.time = undefined;
  }
  await settleAllDateOrders(files, options);
  if (needs.stepsOfHours) await warnOfClockChange(files, needs.stepsOfHours);
  return files;
}

/** Whether a source can hold no points. A table of numbers that merely lacks the right names can, and they would be lost. */
export async function isDocument(source: Source, inspecting: Promise<InspectedFile | undefined>): Promise<boolean> {
  const outcome = await inspecting.then(
    (file) => (file?.columns.position.kind === 'two columns' && file.somePoints.length === 0 ? 'no points' : 'read'),
    (error) => (error instanceof NoCoordinates ? 'no columns' : 'refused'),
  );
  if (outcome === 'read') return false;
  if (outcome === 'no columns' && isAboutTheData(source.name)) return true;
  if (outcome !== 'no columns' && DATA_NAME.test(source.name)) return false;
  const { format, content } = await recognise(source);
  return format === text && isProseOrPicture(content.start);
}

/** Of the time, and of each column of dates that is filtered. */
async function settleAllDateOrders(files: InspectedFile[], { where = [] }: InputOptions): Promise<void> {
  const search = ({ file, columns: { names, position, time } }: InspectedFile) =>
    searchForOrder({ ...file, columns: { names, position, time } });
  await settleDateOrders(files, search);
  for (const index of where.keys()) {
    const filteredByDate = files.flatMap((file) => withFilterAsTime(file, index) ?? []);
    await settleDateOrders(filteredByDate, search);
  }
}

async function inspectOne(
  source: Source,
  options: InputOptions,
  needs: Needs,
  given: UsableSystem | undefined,
): Promise<InspectedFile | undefined> {
  const { format, content } = await recognise(source);
  const reader = await format.load();
  const inspection = await reader.inspect(content, options, needs);
  if (!inspection) return undefined;
  const { findings, description, ...storage } = inspection;
  // In Node 20, a spread that further properties follow makes a new hidden class each time, and slows all who read it.
  const file: PointFile = { format: format.name, source, columns: findings.columns, ...storage };
  const inspected = Object.assign(findings, { name: source.name, description, file });
  file.conversion = settleCoordinates(inspected, needs, given, storage.crs);
  return inspected;
}

/** While the order is unsettled, dates that would settle it come out as faults, and the others month first. */
async function searchForOrder(file: PointFile): Promise<OrderEvidence> {
  let matters = false;
  try {
    for await (const { count, time, faults } of readPart(wholeFile(file))) {
      for (const fault of faults.values()) {
        const order = evidentOrder(fault.time?.text ?? '');
        if (order) return order;
      }
      matters ||= time.subarray(0, count).some(dayDiffersFromMonth);
    }
  } catch (error) {
    throw withFileAndLine(error, file.source.name, file.firstLine);
  }
  return matters ? 'none' : 'no matter';
}

/** So many of each batch's rows are looked at. An offset lasts for months. */
const OFFSETS_PER_BATCH = 64;

/** As written, the hour in which clocks go back holds two hours' points, and the one that they skip holds none. */
async function warnOfClockChange(files: InspectedFile[], { from = -Infinity, to = Infinity }): Promise<void> {
  const offsets = new Set<number>();
  for (const { file, offset, warnings } of files) {
    const { names, position, time } = file.columns;
    if (!time || time.zone || !offset) continue;
    try {
      for await (const batch of readPart(wholeFile({ ...file, columns: { names, position, time } }))) {
        const rows = evenlySpaced(batch.count, OFFSETS_PER_BATCH).filter(
          (row) => batch.time[row] >= from && batch.time[row] < to,
        );
        for (const row of rows)
          offsets.add(writtenOffset(batch.fieldsOf(row)(time.clock?.column ?? time.column) ?? ''));
        offsets.delete(Number.NaN);
        if (offsets.size < 2) continue;
        warnings.push(
          `the times in ${columnLabel(names, time.column)} change their offset from UTC, so an hour is counted twice or not at all, and looks hot or cold\n  For steps of equal length, add --time-zone UTC`,
        );
        return;
      }
    } catch (error) {
      throw withFileAndLine(error, file.source.name, file.firstLine);
    }
  }
}

function dayDiffersFromMonth(time: number): boolean {
  const date = new Date(time * 1000);
  return !Number.isNaN(time) && date.getUTCDate() !== date.getUTCMonth() + 1;
}
