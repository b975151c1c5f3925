import type { OptionSet, ValuesOf } from '../base/options.js';
import type { MapContent } from '../output/map/data.js';
import type { Table } from '../output/table.js';
import type { Context } from '../study/context.js';

/** Everything about one task: its arguments, options, help and work. */
export interface Task<Options extends OptionSet = OptionSet> {
  name: string;
  summary: string;
  /** For `--help`: what the rows are, and whatever else a user should know. */
  details: string;
  arguments: string[];
  options: Options;
  /** Checks the arguments, and touches no file. */
  plan(args: string[], options: ValuesOf<Options>, typedName: string): Job;
}

export interface Job {
  /** The paths that the engine reads, and those that are always local. */
  pointPaths: string[];
  localPaths?: string[];
  run(context: Context): Promise<Result>;
}

export interface Result {
  table: Table;
  /** For the summary, which is written after the rows: they may still add to it. */
  statistics: Record<string, unknown>;
  map?(): Promise<MapContent>;
  /** The input's own rows in the findings. */
  rows?(): Table;
  /** The findings that set `--alarm` off, in words. */
  alarm?: string[];
}

/** Infers the options' types. */
export function defineTask<Options extends OptionSet>(task: Task<Options>): Task<Options> {
  return task;
}
