import { HotspotError } from '../base/errors.js';
import { VERSION } from '../base/package.js';
import { Execution } from './execute.js';
import { generalHelp, taskHelp } from './help.js';
import { planRun, type RunPlan } from './plan.js';
import { BrokenPipeError, print, printError } from './terminal.js';

const STATUS = { done: 0, failure: 1, usage: 2, differs: 3, alarm: 4, interrupted: 130 };

/** Runs a command line, and ends the process. */
export async function main(argv: string[]): Promise<never> {
  const interruption = new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  const status = await statusOf(argv, interruption);
  // Waiting for threads and pipes to wind down would only take time, but what was printed has to be out.
  if (process.stderr.writableLength > 0) await new Promise((done) => process.stderr.write('', done));
  process.exit(status);
}

export function statusOf(argv: string[], interruption: Promise<void>): Promise<number> {
  return dispatch(argv, interruption).catch(reportError);
}

async function dispatch(argv: string[], interruption: Promise<void>): Promise<number> {
  if (argv.length === 0) {
    printError(generalHelp().trimEnd());
    return STATUS.usage;
  }
  const plan = planRun(argv);
  if (plan.kind === 'run') return execute(plan, interruption);
  if (plan.kind === 'version') await print(`${VERSION}\n`);
  else await print(plan.task ? taskHelp(plan.task) : generalHelp());
  return STATUS.done;
}

async function execute(plan: RunPlan, interruption: Promise<void>): Promise<number> {
  const execution = new Execution(plan);
  const interrupted = interruption.then(() => STATUS.interrupted);
  try {
    const finished = execution.run().then((outcome) => STATUS[outcome]);
    const status = await Promise.race([interrupted, finished]);
    if (status === STATUS.interrupted) printError('hotspot: interrupted');
    return status;
  } finally {
    await execution.close();
  }
}

function reportError(error: unknown): number {
  if (error instanceof BrokenPipeError) return STATUS.done;
  if (error instanceof HotspotError) {
    printError(`hotspot: ${error.message}`);
    return STATUS[error.kind];
  }
  if (isOutOfMemory(error)) {
    printError('hotspot: out of memory\n  Ask for fewer rows or larger cells. In a join, put the smaller file second.');
  } else {
    printError(
      `hotspot: this is a bug in hotspot ${VERSION}, not a fault of your input:\n${(error as Error).stack ?? error}`,
    );
  }
  return STATUS.failure;
}

function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed|Invalid (typed )?array length/.test(error.message);
}
