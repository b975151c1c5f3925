// From a call of the library to a task's rows.

import { availableParallelism } from 'node:os';
import { abortable, checkpoint } from '../base/checkpoint.js';
import { usageError } from '../base/errors.js';
import type { Given } from '../base/options.js';
import { listed, quoted } from '../base/phrases.js';
import { localEngine } from '../engine/local.js';
import { Sources } from '../input/sources/sources.js';
import { DELIVERY_OPTIONS } from '../output/options.js';
import { rowObject } from '../output/table.js';
import { TaskRun } from '../tasks/run.js';
import type { Task } from '../tasks/task.js';
import { Inputs, isInput } from './inputs.js';

/** The options that the command line does not have. */
interface Controls {
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
  onNote?: (message: string) => void;
}

export async function runTask<Row>(task: Task, args: unknown[], allOptions: object): Promise<Row[]> {
  const { signal, onWarning, onNote, ...options }: Controls = allOptions;
  if (signal && typeof signal.throwIfAborted !== 'function') {
    throw usageError('signal is not an AbortSignal', "Give an AbortController's signal.");
  }
  const inputs = new Inputs([...args, ...Object.values(options)]);
  const texts = task.arguments.map((name, index) => textOf(name, args[index], inputs));
  const run = new TaskRun(task, texts, asGiven(task, options, inputs));
  const sources = new Sources();
  const threads = availableParallelism();
  const engine = localEngine(sources, { threads });

  const work = async () => {
    await inputs.registerWith(sources);
    const warn = (warning: string) => signal?.aborted || onWarning?.(warning);
    const finish = await run.prepare({ engine, sources, threads, progress() {}, onWarning: warn });
    const { table } = await finish();
    const rows: unknown[] = [];
    for await (const some of table.rows) {
      for (const row of some) rows.push(rowObject(table.columns, row));
      await checkpoint();
    }
    run.reportLeftOutRows();
    signal?.throwIfAborted();
    for (const note of run.notes) onNote?.(note);
    return rows as Row[];
  };
  try {
    return await (signal ? abortable(signal, work) : work());
  } catch (error) {
    throw inputs.thrown && !signal?.aborted ? inputs.thrown.error : error;
  } finally {
    sources.close();
    await engine.close();
  }
}

/** Options go through the command line's own checks, as text. */
function asGiven(task: Task, options: object, inputs: Inputs): Given {
  const known = Object.keys(task.options).filter((key) => !(key in DELIVERY_OPTIONS));
  const given: Given = {};
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key)) {
      throw usageError(`${task.name} has no option ${quoted(key)}`, `It has: ${listed(known, 20)}.`);
    }
    if (typeof value === 'boolean' || value === undefined) given[key] = value;
    // Any other list is a value with commas, as `bounds` is.
    else if (task.options[key].isRepeatable) given[key] = [value].flat().map(String);
    else given[key] = textOf(key, value, inputs);
  }
  return given;
}

function textOf(parameter: string, value: unknown, inputs: Inputs): string {
  if (isInput(parameter, value)) return inputs.pathOf(parameter, value);
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (Array.isArray(value)) return value.map((item) => textOf(parameter, item, inputs)).join();
  // Text that a message can show, where `String` would give "[object Object]".
  if (value?.constructor === Object) return JSON.stringify(value);
  return String(value);
}
