/** Runs one stage of a longer job, and yields its progress as the part of the job between two shares. */
export function* during<Result>(from: number, to: number, stage: Generator<number, Result>): Generator<number, Result> {
  for (let step = stage.next(); ; step = stage.next()) {
    if (step.done) return step.value;
    yield Math.min(from + step.value * (to - from), to);
  }
}
