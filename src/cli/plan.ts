// argv → plan. The whole line is checked here, before any file is touched.

import { join } from 'node:path';
import { URL_SCHEME } from '../input/sources/sources.js';
import { type HotspotError, usageError } from '../messages/errors.js';
import { counted, listed, nearest, quoted } from '../messages/phrases.js';
import { type Given, nameOf, type OptionSet, parseOptions, type ValuesOf } from '../options/option.js';
import { mapOptions, outputOptions } from '../options/output.js';
import { TaskRun } from '../run/task-run.js';
import { TASKS } from '../tasks/list.js';
import type { Task } from '../tasks/task.js';
import { type Target, targetOf } from './run-options.js';
import { Tokens } from './tokens.js';

const EVERY_OPTION: OptionSet = Object.assign({}, ...TASKS.map((task) => task.options));
const DELIVERY_OPTIONS = { ...outputOptions, ...mapOptions };
const FORM = 'The form is: hotspot <output> <task> <arguments>. See hotspot --help.';

export interface Step extends ValuesOf<typeof DELIVERY_OPTIONS> {
  run: TaskRun;
  /** Where its result goes. Missing for standard output. */
  folder?: string;
}

export interface RunPlan {
  kind: 'run';
  steps: Step[];
  target: Target;
  dryRun: boolean;
  verbosity: 'quiet' | 'normal' | 'verbose';
}

type Request = RunPlan | { kind: 'help'; task?: Task } | { kind: 'version' };

interface Call {
  task: Task;
  typedName: string;
  args: string[];
  given: Given;
}

export function planRun(argv: string[]): Request {
  const helpAt = argv.findIndex((token) => token === '--help' || token === '-h');
  if (helpAt >= 0 || (argv[0] === 'help' && argv.length <= 2)) {
    const named = (helpAt > 0 ? argv.slice(0, helpAt) : argv).map(taskNamed);
    return { kind: 'help', task: named.findLast(Boolean) };
  }

  if (argv.includes('--version') || argv.includes('-V')) return { kind: 'version' };

  const tokens = new Tokens(argv);
  const shared = tokens.takeOptions(EVERY_OPTION);
  const forOriginal = /\.jar$/i.test(tokens.peek() ?? '');
  if (forOriginal) tokens.take();
  Object.assign(shared, tokens.takeOptions(EVERY_OPTION));
  const output = tokens.take();
  Object.assign(shared, tokens.takeOptions(EVERY_OPTION));
  if (!output) throw usageError('no output and no task', FORM);
  if (taskNamed(output) && !taskNamed(tokens.peek())) {
    throw usageError(
      'the output folder is missing: it comes before the task',
      `For instance: hotspot out ${output} …, or - to print the result.`,
    );
  }

  const calls: Call[] = [];
  do calls.push(takeCall(tokens, calls.at(-1)));
  while (tokens.peek() !== undefined);
  checkSharedOptionsFit(shared, calls);
  if (output === '-' && calls.length > 1)
    throw usageError('only one task can print its result', 'Give an output folder instead of -.');

  const steps = calls.map(({ task, typedName, args, given }, index) => {
    const fitting = Object.entries({ ...shared, ...(forOriginal && { count: true }) }).filter(
      ([key]) => key in task.options,
    );
    const options = { ...Object.fromEntries(fitting), ...given };
    const folder = output === '-' ? undefined : forOriginal ? `${output}${index}` : folderOf(output, calls, index);
    return checked({
      run: new TaskRun(task, args, options, typedName),
      folder,
      ...parseOptions(DELIVERY_OPTIONS, options),
    });
  });
  const { master, remote, dryRun, quiet, verbose } = tokens.run;
  const target = targetOf(master as string | undefined, remote as string | undefined, tokens.submit);
  return { kind: 'run', steps, target, dryRun: !!dryRun, verbosity: quiet ? 'quiet' : verbose ? 'verbose' : 'normal' };
}

function taskNamed(name: string | undefined): Task | undefined {
  return TASKS.find((task) => task.name === name?.toLowerCase());
}

export function usageOf(task: Task): string {
  return `${task.name} ${task.arguments.map((name) => `<${name}>`).join(' ')}`;
}

function takeCall(tokens: Tokens, previous: Call | undefined): Call {
  const typedName = tokens.take();
  if (typedName === undefined) throw usageError('no task', FORM);
  const task = taskNamed(typedName);
  if (!task) throw unknownTask(typedName, previous);

  const explain = (flag: string) => {
    const owners = TASKS.filter(({ options }) => Object.values(options).some(({ flags }) => nameOf(flags) === flag));
    if (owners.length === 0) return undefined;
    return usageError(
      `${flag} is not an option of ${task.name}`,
      `It goes with ${listed(owners.map(({ name }) => name))}.`,
    );
  };
  const given = tokens.takeOptions(task.options, explain);
  const args: string[] = [];
  while (args.length < task.arguments.length) {
    // A file that is named exactly like a task can be given as ./name.
    if (tokens.peek() === undefined || taskNamed(tokens.peek())) throw wrongCount(task, `but got ${args.length}`);
    args.push(tokens.take() as string);
    Object.assign(given, tokens.takeOptions(task.options, explain));
  }
  return { task, typedName, args, given };
}

function wrongCount(task: Task, complaint: string, hint = ''): HotspotError {
  const cause = `${task.name} takes ${counted(task.arguments.length, 'argument')}, ${complaint}`;
  return usageError(cause, `The form is: hotspot <output> ${usageOf(task)}${hint}`);
}

function unknownTask(typed: string, previous: Call | undefined): HotspotError {
  const names = TASKS.map(({ name }) => name);
  const byPrefix = typed.length >= 4 ? names.find((name) => name.startsWith(typed.toLowerCase())) : undefined;
  const likely =
    byPrefix ?? nearest(typed, names, previous && !/^[a-z_-]+$/i.test(typed) ? 0 : previous ? 5 : Infinity);
  if (previous && !likely) {
    const hint = "\n  For several files, give their folder, or a pattern in quotes: 'trips/*.csv'.";
    return wrongCount(previous.task, `and ${quoted(typed)} is neither one of them nor a task`, hint);
  }
  return usageError(`unknown task ${quoted(typed)}. Did you mean ${likely}?`, `The tasks are ${listed(names)}.`);
}

function checkSharedOptionsFit(shared: Given, calls: Call[]): void {
  const unused = Object.keys(shared).find((key) => !calls.some(({ task }) => key in task.options));
  if (!unused) return;
  const owners = TASKS.filter((task) => unused in task.options).map(({ name }) => name);
  throw usageError(`${nameOf(EVERY_OPTION[unused].flags)} fits none of these tasks`, `It goes with ${listed(owners)}.`);
}

function folderOf(output: string, calls: Call[], index: number): string {
  if (calls.length === 1) return output;
  const { task } = calls[index];
  const occurrence = calls.slice(0, index + 1).filter((call) => call.task === task).length;
  return join(output, occurrence === 1 ? task.name : `${task.name}-${occurrence}`);
}

function checked(step: Step): Step {
  if (step.folder !== undefined && URL_SCHEME.test(step.folder)) {
    throw usageError(
      `the output ${step.folder} is a URL`,
      'Results are written to a local folder, also when Spark does the work.',
    );
  }
  if (step.map && step.folder === undefined)
    throw usageError('--map writes a file', 'Give an output folder instead of -.');
  if (step.basemap && !step.map) throw usageError('--basemap is for the map', 'Add --map.');
  if (step.expect && step.format !== 'csv') throw usageError('--expect compares CSV', 'Leave out --format geojson.');
  return step;
}
