import { commander } from '../base/libraries.js';
import type { OptionSet } from '../base/options.js';
import { filterOptions, inputOptions } from '../input/options.js';
import { mapOptions, outputOptions } from '../output/options.js';
import { TASKS } from '../tasks/list.js';
import type { Task } from '../tasks/task.js';
import { RUN_OPTIONS } from './run-options.js';
import { usageOf } from './task-calls.js';

const MAX_WIDTH = 110;

function section(title: string, entries: string[][]): string {
  const { Help } = commander();
  const help = new Help();
  help.helpWidth = Math.min(process.stdout.columns ?? MAX_WIDTH, MAX_WIDTH);
  const termWidth = Math.max(...entries.map(([term]) => term.length));
  const items = entries.map(([term, text]) => help.formatItem(term, termWidth, text, help));
  return [title, ...items].join('\n');
}

function entriesOf(options: OptionSet): string[][] {
  return Object.values(options).map(({ flags, help, default: fallback }) => [
    flags,
    typeof fallback === 'string' ? `${help} (default: ${fallback})` : help,
  ]);
}

export function generalHelp(): string {
  const taskEntries = TASKS.map((task) => [usageOf(task), task.summary]);
  return `hotspot finds where and when points cluster.

Usage: hotspot [options] <output> <task> <arguments> [options] [<task> <arguments> [options]]...

The result goes to <output>/part-00000.csv, or with several tasks to <output>/<task>/. An output of - prints it.
Points are a file, folder, quoted pattern, or - for standard input: CSV, Parquet, GIS files, .xlsx, or zipped.
An option before the first task holds for every task that it fits.

${section('Tasks (hotspot <task> --help shows more):', taskEntries)}

${section('Output:', entriesOf({ ...outputOptions, map: mapOptions.map, basemap: mapOptions.basemap }))}

${section('Run:', RUN_OPTIONS)}
  spark-submit's other options, and a .jar before the output, are accepted: alias spark-submit=hotspot

Examples:
  hotspot out hotsiteanalysis crimes.csv --where 'type=theft' --hours 22-6 --rows --map
  hotspot out hotzoneanalysis green_tripdata_2022-03.parquet taxi_zones.zip
  hotspot out hotzoneanalysis trips.csv zones.csv hotcellanalysis trips.csv --expect answer.csv
  hotspot - distancequery points.csv -73.98,40.75 500m --count

Exit status: 0 done, 1 bad input or failure, 2 bad usage, 3 --expect differs, 4 --alarm, 130 interrupted.
`;
}

export function taskHelp(task: Task): string {
  const ownOptions = Object.entries(task.options).filter(([key]) => !(key in inputOptions));
  const overrides = Object.entries(inputOptions).filter(([key]) => !(key in filterOptions));
  return `Usage: hotspot <output> ${usageOf(task)} [options]

${task.summary[0].toUpperCase()}${task.summary.slice(1)}.
${task.details}

${section('Options:', entriesOf(Object.fromEntries(ownOptions)))}

${section('Filters:', entriesOf(filterOptions))}

${section('Input, where it is not detected (check with --dry-run):', entriesOf(Object.fromEntries(overrides)))}
`;
}
