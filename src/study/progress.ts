import { complete } from '../base/checkpoint.js';
import type { Context } from './context.js';

/** Runs work that yields the share done, and shows that share. */
export function withProgress<Result>(
  context: Pick<Context, 'progress'>,
  label: string,
  work: Generator<number, Result>,
): Promise<Result> {
  function* shown(): Generator<void, Result> {
    for (let step = work.next(); ; step = work.next()) {
      if (step.done) return step.value;
      context.progress(step.value, label);
      yield;
    }
  }
  return complete(shown());
}
