// Looks at local sources and says how to read them.

import { checkpoint } from '../base/checkpoint.js';
import type { InputOptions, Needs } from './columns/columns.js';
import { type OrderEvidence, settleDateOrders, withFilterAsTime } from './columns/date-order.js';
import { evidentOrder } from './columns/values/time.js';
import { settleCoordinates } from './crs/points.js';
import { readCrsOption, type UsableSystem } from './crs/usable-system.js';
import type { FileReport, PointFile } from './formats/format.js';
import { readPart, wholeFile } from './parts.js';
import { recognise } from './recognise.js';
import { withFileAndLine } from './rows/batch.js';
import { needsWithFilters } from './rows/rules.js';
import type { Source } from './sources/source.js';

export type InspectedFile = FileReport & { file: PointFile };

/** Sources without rows are left out. */
export async function inspect(
  sources: Source[],
  options: InputOptions,
  needs: Needs,
  onProgress?: (done: number, files: number) => void,
): Promise<InspectedFile[]> {
  const files: InspectedFile[] = [];
  const given = options.crs === undefined ? undefined : await readCrsOption(options.crs);
  const allNeeds = { ...needsWithFilters(needs, options), prefersProjected: given?.conversion?.isProjected };
  for (const [index, source] of sources.entries()) {
    if (index > 0) onProgress?.(index, sources.length);
    await checkpoint();
    const commonValues = files.length === 0;
    const inspected = await inspectOne(source, options, { ...allNeeds, commonValues }, given);
    // Then none of the files is read for points.
    if (inspected?.holdsPolygons) return [inspected];
    if (inspected) files.push(inspected);
  }
  const canDoWithoutTime = allNeeds.time !== 'yes';
  if (canDoWithoutTime && files.every(({ hasOnlyNullTimes }) => hasOnlyNullTimes)) {
    for (const { columns } of files) columns.time = undefined;
  }
  await settleAllDateOrders(files, options);
  return files;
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
  const found = { ...findings, name: source.name, description };
  const { report, conversion } = settleCoordinates(found, needs, given, storage.crs);
  const file = { ...storage, format: format.name, source, columns: findings.columns, conversion };
  return { ...report, file };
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

function dayDiffersFromMonth(time: number): boolean {
  const date = new Date(time * 1000);
  return !Number.isNaN(time) && date.getUTCDate() !== date.getUTCMonth() + 1;
}
