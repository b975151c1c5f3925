// One task on the command line: its name, its arguments and its own options.

import { type HotspotError, usageError } from '../base/errors.js';
import { addGiven, type Given, nameOf } from '../base/options.js';
import { counted, listed, nearest, quoted } from '../base/phrases.js';
import { TASKS } from '../tasks/list.js';
import type { Task } from '../tasks/task.js';
import type { Tokens } from './tokens.js';

export const USAGE_HINT = 'The form is: hotspot <output> <task> <arguments>. See hotspot --help.';
const SHORTEST_PREFIX = 4;
const MOST_EDITS_AFTER_A_TASK = 5;

export interface TaskCall {
  task: Task;
  /** The task's name in the case that it was typed in. */
  typedName: string;
  args: string[];
  given: Given;
}

export function taskNamed(name: string | undefined): Task | undefined {
  return TASKS.find((task) => task.name === name?.toLowerCase());
}

export function usageOf(task: Task): string {
  const placeholders = task.arguments.map((name) => `<${name}>`);
  return `${task.name} ${placeholders.join(' ')}`;
}

/** Takes the rest of the line, which has to hold at least one task. */
export function takeCalls(tokens: Tokens): TaskCall[] {
  const calls: TaskCall[] = [];
  do {
    calls.push(takeCall(tokens, calls.at(-1)));
  } while (tokens.peek() !== undefined);
  return calls;
}

function takeCall(tokens: Tokens, previous: TaskCall | undefined): TaskCall {
  const typedName = tokens.take();
  if (typedName === undefined) throw usageError('no task', USAGE_HINT);
  const task = taskNamed(typedName);
  if (!task) throw unknownTask(typedName, previous);

  const takeOwnOptions = () => tokens.takeOptions(task.options, (flag) => optionOfOtherTasks(flag, task));
  const given = takeOwnOptions();
  const args: string[] = [];
  while (args.length < task.arguments.length) {
    const argument = tokens.take();
    // A file that is named exactly like a task can be given as ./name.
    if (argument === undefined || taskNamed(argument)) throw wrongCount(task, `but got ${args.length}`);
    args.push(argument);
    addGiven(given, takeOwnOptions());
  }
  return { task, typedName, args, given };
}

/** Nothing if no task has the option. */
function optionOfOtherTasks(flag: string, task: Task): HotspotError | undefined {
  const hasFlag = ({ options }: Task) => Object.values(options).some(({ flags }) => nameOf(flags) === flag);
  const owners = TASKS.filter(hasFlag).map(({ name }) => name);
  if (owners.length === 0) return undefined;
  return usageError(`${flag} is not an option of ${task.name}`, `It goes with ${listed(owners)}.`);
}

function wrongCount(task: Task, complaint: string, hint = ''): HotspotError {
  const cause = `${task.name} takes ${counted(task.arguments.length, 'argument')}, ${complaint}`;
  return usageError(cause, `The form is: hotspot <output> ${usageOf(task)}${hint}`);
}

function unknownTask(typed: string, previous: TaskCall | undefined): HotspotError {
  const names = TASKS.map(({ name }) => name);
  const likely = completionOf(typed, names) ?? nearest(typed, names, editsAllowed(typed, previous));
  if (previous && !likely) {
    const hint = "\n  For several files, give their folder, or a pattern in quotes: 'trips/*.csv'.";
    return wrongCount(previous.task, `and ${quoted(typed)} is neither one of them nor a task`, hint);
  }
  return usageError(`unknown task ${quoted(typed)}. Did you mean ${likely}?`, `The tasks are ${listed(names)}.`);
}

function completionOf(typed: string, names: string[]): string | undefined {
  if (typed.length < SHORTEST_PREFIX) return undefined;
  return names.find((name) => name.startsWith(typed.toLowerCase()));
}

/** The first word can only be meant as a task. A later one may be an argument too many for the task before it. */
function editsAllowed(typed: string, previous: TaskCall | undefined): number {
  if (!previous) return Infinity;
  const looksLikeAName = /^[a-z_-]+$/i.test(typed);
  return looksLikeAName ? MOST_EDITS_AFTER_A_TASK : 0;
}
