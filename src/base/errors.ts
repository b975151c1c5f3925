import { getSystemErrorMap } from 'node:util';

/** A problem that the user can mend. Any other error is a bug in hotspot. */
export class HotspotError extends Error {
  override readonly name = 'HotspotError';

  /** `usage`: the arguments or options are wrong. `failure`: an input, the output or the cluster is. */
  readonly kind: 'usage' | 'failure';

  constructor(message: string, kind: 'usage' | 'failure' = 'failure') {
    super(message);
    this.kind = kind;
  }
}

export function failure(cause: string, remedy?: string): HotspotError {
  return new HotspotError(withRemedy(cause, remedy));
}

export function usageError(cause: string, remedy?: string): HotspotError {
  return new HotspotError(withRemedy(cause, remedy), 'usage');
}

function withRemedy(cause: string, remedy?: string): string {
  return remedy ? `${cause}\n  ${remedy}` : cause;
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The cause alone, such as "permission denied", without the system call and path that Node adds. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno, syscall } = error as NodeJS.ErrnoException;
  return (syscall && errno && getSystemErrorMap().get(errno)?.[1]) || error.message;
}
