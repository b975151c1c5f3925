import { failure, type HotspotError } from '../../messages/errors.js';

/** Ends the reading. Its line counts from the start of a part, for a thread cannot know the lines before it. */
export class LineError extends Error {
  constructor(
    readonly line: number,
    readonly reason: string,
    readonly remedy: string,
  ) {
    super(reason);
  }
}

export function failureAt(
  name: string,
  firstLine: number,
  stop: Pick<LineError, 'line' | 'reason' | 'remedy'>,
): HotspotError {
  return failure(`${name}:${firstLine + stop.line}: ${stop.reason}`, stop.remedy);
}

/** A `LineError` as the failure that names its file and line. Any other error stays as it is. */
export function withFileAndLine(error: unknown, name: string, firstLine = 0): unknown {
  return error instanceof LineError ? failureAt(name, firstLine, error) : error;
}
