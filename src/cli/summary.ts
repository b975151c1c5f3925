// What is said about a finished task: in `_summary.json`, on the map, and on the terminal.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { nameOf, optionsShown } from '../base/options.js';
import { VERSION } from '../base/package.js';
import { counted, grouped, shellQuoted, shellWord } from '../base/phrases.js';
import type { Engine } from '../engine/engine.js';
import { columnLabel, columnsOfPoint } from '../input/columns/columns.js';
import type { FileReport } from '../input/formats/format.js';
import { filterOptions, inputOptions } from '../input/options.js';
import type { Tally } from '../input/rows/tally.js';
import { shownPath } from '../input/sources/sources.js';
import type { MapContent, MapPage } from '../output/map/data.js';
import { DELIVERY_OPTIONS } from '../output/options.js';
import type { TaskRun } from '../tasks/run.js';
import type { PlannedTask } from './plan.js';

const COLUMN_LINES_SHOWN = 3;

export function partName({ format }: PlannedTask): string {
  return `part-00000.${format}`;
}

export function summaryJson(run: TaskRun, engine: Engine['name'], rows: number, statistics: object): string {
  const hasFilters = Object.keys(filterOptions).some((key) => run.given[key] !== undefined);
  const summary = {
    version: VERSION,
    task: run.task.name,
    arguments: run.args.map((argument) => (argument === '-' ? argument : shownPath(argument))),
    options: optionsShown(run.task.options, run.given),
    engine,
    inputs: [
      ...run.inputs.map(({ path, files, tally: { rows, missing, unreadable, filtered } }) => ({
        path,
        files: files.length,
        rows,
        missing,
        unreadable,
        filtered: hasFilters ? filtered : undefined,
      })),
      ...run.otherInputs,
    ],
    rows,
    statistics,
    warnings: run.warnings,
  };
  return `${JSON.stringify(summary, null, 2)}\n`;
}

/** A map is sent to others, so it names the files without the folders that they are in. */
export async function mapRemarks(
  { run, overlay }: PlannedTask,
  content: MapContent,
): Promise<Pick<MapPage, 'counted' | 'provenance' | 'warnings'>> {
  const { filtersInWords, forReader } = await import('../output/map/words.js');
  const { pointPaths, localPaths = [] } = run.job;
  const files = run.inputs.flatMap((input) => input.files.map(({ name }) => name));
  const { crs = '' } = run.options;
  const others = [overlay ?? '', existsSync(crs) ? crs : ''];
  const paths = [...pointPaths, ...localPaths, ...files, ...others].flatMap((path) => [path, shownPath(path)]);
  const inFolders = [...new Set(paths)].filter((path) => /[\\/]/.test(path));
  const longestFirst = inFolders.sort((a, b) => b.length - a.length);
  const withoutFolders = (text: string) =>
    longestFirst.reduce((rest, path) => rest.replaceAll(path, () => fileNameOf(shownPath(path))), text);
  const fileNames = run.args.map(shownPath).map(fileNameOf);
  const command = [
    'hotspot',
    VERSION,
    run.task.name,
    ...fileNames.map(shellWord),
    ...analysisOptions(run, withoutFolders),
  ].join(' ');
  const leftOut = run.notes.filter((note) => note.startsWith('left out')).map(forReader);
  return {
    counted: [`${content.counted}, from ${fileNames[0]}.`, ...filtersInWords(run.options)].join(' '),
    provenance: withoutFolders(`${[`Read ${rowsRead(run)}`, ...leftOut].join('; ')}. Made with ${command}`),
    warnings: run.warnings.map(withoutFolders).map(forReader),
  };
}

function fileNameOf(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** The options that shaped the result, as they would be typed. Input options are listed only if they were given. */
function analysisOptions({ task, given, chosen }: TaskRun, shown: (value: string) => string): string[] {
  const typed: string[] = [];
  const inForce = optionsShown(task.options, given);
  for (const [key, option] of Object.entries(task.options)) {
    if (key in DELIVERY_OPTIONS || chosen.some((flag) => nameOf(flag) === nameOf(option.flags))) continue;
    const value = key in inputOptions ? given[key] : inForce[key];
    if (Array.isArray(value)) typed.push(...value.map((each) => `${nameOf(option.flags)} ${shellQuoted(each)}`));
    else if (typeof value === 'string') typed.push(`${nameOf(option.flags)} ${shellWord(shown(value))}`);
    else if (value !== undefined && value !== option.default) typed.push(option.flags);
  }
  return [...chosen, ...typed];
}

export function closingLines(planned: PlannedTask, rows: number, seconds: number, asExpected: boolean): string {
  const { run, expect } = planned;
  const work = `read ${rowsRead(run)}, wrote ${grouped(rows)} in ${seconds.toFixed(2)} s`;
  const lines = [`${run.task.name}: ${work}${filesWritten(planned)}`, ...columnsRead(run), ...run.notes];
  if (expect && asExpected) lines.push(`matches ${expect}`);
  return lines.join('\n  ');
}

function filesWritten(planned: PlannedTask): string {
  if (planned.folder === undefined) return '';
  const part = join(planned.folder, partName(planned));
  const others = [planned.rows && '_rows.csv', planned.map && '_map.html'].filter(Boolean);
  return ` → ${[part, ...others].join(' and ')}`;
}

function columnsRead({ inputs }: TaskRun): string[] {
  const files = inputs.flatMap((input) => input.files);
  const lines = files.map(columnsLine).filter((line) => line !== undefined);
  return [...new Set(lines)].slice(0, COLUMN_LINES_SHOWN);
}

/** Said for files with a header, where there was a choice to get wrong. */
function columnsLine({ columns }: FileReport): string | undefined {
  const { names } = columns;
  if (!names) return undefined;
  const labels = columnsOfPoint(columns).map((column) => columnLabel(names, column));
  return `columns: ${labels.join(', ')}`;
}

function rowsRead({ inputs, otherInputs }: TaskRun): string {
  const others = otherInputs.map(({ rows }) => counted(rows, 'row'));
  return [...inputs.map(({ tally }) => describeTally(tally)), ...others].join(' and ');
}

function describeTally({ rows, missing, unreadable, filtered }: Tally): string {
  const leftOut: string[] = [];
  if (filtered > 0) leftOut.push(`${grouped(filtered)} filtered out`);
  if (missing > 0) leftOut.push(`${grouped(missing)} missing`);
  if (unreadable > 0) leftOut.push(`${grouped(unreadable)} unreadable`);
  const total = counted(rows, 'row');
  return leftOut.length > 0 ? `${total} (${leftOut.join(', ')})` : total;
}
