// What is said about a finished task: in `_summary.json`, on the map, and on the terminal.

import { join } from 'node:path';
import type { Engine } from '../engine/engine.js';
import { columnLabel, positionColumns } from '../input/columns/columns.js';
import { shownPath } from '../input/sources/sources.js';
import { counted, grouped } from '../messages/phrases.js';
import { inputOptions } from '../options/input.js';
import { nameOf, optionsInForce } from '../options/option.js';
import { mapOptions, outputOptions } from '../options/output.js';
import type { TaskRun } from '../run/task-run.js';
import { VERSION } from '../runtime/version.js';
import type { Step } from './plan.js';

export function partName({ format }: Step): string {
  return `part-00000.${format}`;
}

export function summaryJson(run: TaskRun, engine: Engine['name'], rows: number, statistics: object): string {
  const summary = {
    version: VERSION,
    task: run.task.name,
    arguments: run.args.map((argument) => (argument === '-' ? argument : shownPath(argument))),
    options: optionsInForce(run.task.options, run.given),
    engine,
    inputs: run.inputs.map(({ path, files, tally: { examples, ...counts } }) => ({
      path,
      files: files.length,
      ...counts,
    })),
    rows,
    statistics,
    warnings: run.warnings,
  };
  return `${JSON.stringify(summary, null, 2)}\n`;
}

/** A map is sent to others, so it names the files without the folders that they are in. */
export function provenance(run: TaskRun): string {
  const fileName = (path: string) => path.split(/[\\/]/).findLast(Boolean);
  const options = Object.entries(run.task.options).flatMap(([key, option]) => {
    const value = run.given[key] ?? (key in inputOptions ? undefined : option.default);
    if (key in outputOptions || key in mapOptions || value === undefined) return [];
    if (typeof value === 'string') return `${nameOf(option.flags)} ${value}`;
    return value === option.default ? [] : option.flags;
  });
  const command = ['hotspot', VERSION, run.task.name, ...run.args.map(shownPath).map(fileName), ...options].join(' ');
  return `${[`Read ${rowsRead(run)}`, ...run.notes].join('; ')}. Made with ${command}`;
}

export function closingLines(step: Step, rows: number, seconds: number, asExpected: boolean): string {
  const { run, folder, map, expect } = step;
  const where = folder === undefined ? '' : ` → ${join(folder, partName(step))}${map ? ' and _map.html' : ''}`;
  const first = `${run.task.name}: read ${rowsRead(run)}, wrote ${grouped(rows)} in ${seconds.toFixed(2)} s${where}`;
  return [first, ...columnsRead(run), ...run.notes, ...(expect && asExpected ? [`matches ${expect}`] : [])].join(
    '\n  ',
  );
}

/** Said for files with a header, where there was a choice to get wrong. */
function columnsRead({ inputs }: TaskRun): string[] {
  const choices = inputs.flatMap(({ files }) =>
    files.flatMap(({ columns: { names, position, time } }) => {
      const columns = [...positionColumns(position), time?.column, time?.clock?.column].filter(
        (column) => column !== undefined,
      );
      return names ? `columns: ${columns.map((column) => columnLabel(names, column)).join(', ')}` : [];
    }),
  );
  return [...new Set(choices)].slice(0, 3);
}

function rowsRead({ inputs }: TaskRun): string {
  const each = inputs.map(({ tally: { rows, missing, unreadable } }) => {
    const causes = [missing && `${grouped(missing)} missing`, unreadable && `${grouped(unreadable)} unreadable`].filter(
      Boolean,
    );
    return `${counted(rows, 'row')}${causes.length > 0 ? ` (${causes.join(', ')})` : ''}`;
  });
  return each.join(' and ');
}
