// argv → plan. The whole line is checked here, before any file is touched.

import { join } from 'node:path';
import { usageError } from '../base/errors.js';
import { addGiven, type Given, nameOf, type OptionSet, parseOptions, type ValuesOf } from '../base/options.js';
import { listed } from '../base/phrases.js';
import { URL_SCHEME } from '../input/sources/sources.js';
import { DELIVERY_OPTIONS } from '../output/options.js';
import { TASKS } from '../tasks/list.js';
import { TaskRun } from '../tasks/run.js';
import type { Task } from '../tasks/task.js';
import { type Target, targetOf } from './run-options.js';
import { type TaskCall, takeCalls, taskNamed, USAGE_HINT } from './task-calls.js';
import { Tokens } from './tokens.js';

const EVERY_OPTION: OptionSet = Object.assign({}, ...TASKS.map((task) => task.options));
const STANDARD_OUTPUT = '-';

export interface PlannedTask extends ValuesOf<typeof DELIVERY_OPTIONS> {
  run: TaskRun;
  /** Where its result goes. Missing for standard output. */
  folder?: string;
}

export interface RunPlan {
  kind: 'run';
  tasks: PlannedTask[];
  target: Target;
  dryRun: boolean;
  verbosity: 'quiet' | 'normal' | 'verbose';
}

type Request = RunPlan | { kind: 'help'; task?: Task } | { kind: 'version' };

/** What comes before the first task. */
interface Preamble {
  output: string;
  /** Options for every task that they fit. */
  shared: Given;
  /** A line that names a .jar was written for spark-submit, and gets the Scala program's folders and counts. */
  namesJar: boolean;
}

export function planRun(argv: string[]): Request {
  const help = helpRequest(argv);
  if (help) return help;
  if (argv.includes('--version') || argv.includes('-V')) return { kind: 'version' };

  const tokens = new Tokens(argv);
  const preamble = takePreamble(tokens);
  const calls = takeCalls(tokens);
  checkSharedOptionsFit(preamble.shared, calls);
  if (preamble.output === STANDARD_OUTPUT && calls.length > 1) {
    throw usageError('only one task can print its result', 'Give an output folder instead of -.');
  }
  const tasks = calls.map((call, index) => planTask(call, preamble, folderOf(preamble, calls, index)));

  const { master, remote, dryRun } = tokens.runOptions;
  const target = targetOf(master as string | undefined, remote as string | undefined, tokens.submitOptions);
  if (target.kind !== 'local' && tasks.some(({ rows }) => rows)) {
    throw usageError('--rows does not run on Spark', 'Leave it out, or run without --master and --remote.');
  }
  return { kind: 'run', tasks, target, dryRun: Boolean(dryRun), verbosity: verbosityOf(tokens.runOptions) };
}

/** Help is about the last task named before the flag, or anywhere on a line that starts by asking for it. */
function helpRequest(argv: string[]): Request | undefined {
  const flagAt = argv.findIndex((token) => token === '--help' || token === '-h');
  const isHelpCommand = argv[0] === 'help' && argv.length <= 2;
  if (flagAt < 0 && !isHelpCommand) return undefined;
  const searched = flagAt > 0 ? argv.slice(0, flagAt) : argv;
  return { kind: 'help', task: searched.map(taskNamed).findLast(Boolean) };
}

/** Takes `[options] [program.jar] [options] <output> [options]`. */
function takePreamble(tokens: Tokens): Preamble {
  const shared = tokens.takeOptions(EVERY_OPTION);
  const namesJar = /\.jar$/i.test(tokens.peek() ?? '');
  if (namesJar) tokens.take();
  addGiven(shared, tokens.takeOptions(EVERY_OPTION));
  const output = tokens.take();
  addGiven(shared, tokens.takeOptions(EVERY_OPTION));

  if (!output) throw usageError('no output and no task', USAGE_HINT);
  if (taskNamed(output) && !taskNamed(tokens.peek())) {
    throw usageError(
      'the output folder is missing: it comes before the task',
      `For instance: hotspot out ${output} …, or - to print the result.`,
    );
  }
  return { output, shared, namesJar };
}

function checkSharedOptionsFit(shared: Given, calls: TaskCall[]): void {
  const unused = Object.keys(shared).find((key) => !calls.some(({ task }) => key in task.options));
  if (!unused) return;
  const owners = TASKS.filter((task) => unused in task.options).map(({ name }) => name);
  throw usageError(`${nameOf(EVERY_OPTION[unused].flags)} fits none of these tasks`, `It goes with ${listed(owners)}.`);
}

function folderOf({ output, namesJar }: Preamble, calls: TaskCall[], index: number): string | undefined {
  if (output === STANDARD_OUTPUT) return undefined;
  if (namesJar) return `${output}${index}`;
  if (calls.length === 1) return output;
  const { task } = calls[index];
  const occurrence = calls.slice(0, index + 1).filter((call) => call.task === task).length;
  return join(output, occurrence === 1 ? task.name : `${task.name}-${occurrence}`);
}

function planTask(call: TaskCall, { shared, namesJar }: Preamble, folder: string | undefined): PlannedTask {
  const { task, typedName, args, given } = call;
  const inherited = namesJar ? { ...shared, count: true } : shared;
  const fitting = Object.entries(inherited).filter(([key]) => key in task.options);
  const options = addGiven(Object.fromEntries(fitting), given);
  const run = new TaskRun(task, args, options, typedName);
  const planned = { run, folder, ...parseOptions(DELIVERY_OPTIONS, options) };
  checkDelivery(planned);
  return planned;
}

function checkDelivery({ folder, map, basemap, overlay, expect, format }: PlannedTask): void {
  if (folder !== undefined && URL_SCHEME.test(folder)) {
    throw usageError(
      `the output ${folder} is a URL`,
      'Results are written to a local folder, also when Spark does the work.',
    );
  }
  if (map && folder === undefined) throw usageError('--map writes a file', 'Give an output folder instead of -.');
  if (basemap && !map) throw usageError('--basemap is for the map', 'Add --map.');
  if (overlay !== undefined && !map) throw usageError('--overlay is for the map', 'Add --map.');
  if (expect && format !== 'csv') throw usageError('--expect compares CSV', 'Leave out --format geojson.');
}

function verbosityOf({ quiet, verbose }: Given): RunPlan['verbosity'] {
  if (quiet) return 'quiet';
  return verbose ? 'verbose' : 'normal';
}
