// The terminal. Standard output has results and help; standard error has warnings, closing lines and a progress bar.

import { checkpoint } from '../base/checkpoint.js';
import { errorCode, failure, reasonOf } from '../base/errors.js';
import { grouped } from '../base/phrases.js';
import type { RunPlan } from './plan.js';

/** A run that is over sooner shows no bar. */
const PROGRESS_DELAY_MS = 700;
const PROGRESS_INTERVAL_MS = 80;
const BAR_WIDTH = 30;
const USUAL_COLUMNS = 80;
/** The cursor rests at the bar's start, so this also clears what a narrowed window has wrapped on to further lines. */
const CLEAR_BAR = '\r\x1b[J';
const CONTROLS_EXCEPT_NEWLINE = /[^\P{Cc}\n]/gu;

let barShown = false;

/** File names and values may hold control characters, which a terminal would obey. */
function withoutControls(text: string): string {
  return text.replace(CONTROLS_EXCEPT_NEWLINE, ' ');
}

const ignore = () => {};

/** An error event ends the process unless it is listened to. The listener that a thread's stream adds passes it on. */
function ignoreErrorEvents(stream: NodeJS.WriteStream): void {
  if (!stream.listeners('error').includes(ignore)) stream.on('error', ignore);
}

function writeError(text: string): void {
  // Nobody listening is no reason to fail.
  ignoreErrorEvents(process.stderr);
  process.stderr.write(text);
}

export function printError(text: string): void {
  clearBar();
  writeError(`${withoutControls(text)}\n`);
}

function clearBar(): void {
  if (barShown) writeError(CLEAR_BAR);
  barShown = false;
}

export class Terminal {
  readonly #warned = new Set<string>();
  #nextBarAt = PROGRESS_DELAY_MS;

  constructor(private readonly verbosity: RunPlan['verbosity']) {}

  /** Chained tasks would otherwise repeat what they find in the same input. */
  readonly warn = (message: string): void => {
    if (!this.#warned.has(message)) printError(`hotspot: warning: ${message}`);
    this.#warned.add(message);
  };

  readonly tell = (message: string): void => {
    if (this.verbosity !== 'quiet') printError(message);
  };

  readonly detail = (message: string): void => {
    if (this.verbosity === 'verbose') printError(message);
  };

  readonly progress = (share: number | undefined, label: string): void => {
    const now = process.uptime() * 1000;
    if (this.verbosity === 'quiet' || now < this.#nextBarAt || !process.stderr.isTTY) return;
    this.#nextBarAt = now + PROGRESS_INTERVAL_MS;
    writeError(`${CLEAR_BAR}${progressLine(share, label, process.stderr.columns || USUAL_COLUMNS)}\r`);
    barShown = true;
  };

  readonly inspecting = (done: number, files: number): void => {
    this.progress(done / files, `${grouped(done)} of ${grouped(files)} files opened`);
  };

  readonly reading = (bytes: number, total: number | undefined): void => {
    this.progress(total ? bytes / total : undefined, `${Math.round(bytes / 1e6)} MB read`);
  };
}

/** It stops short of the last column, where some terminals wrap. The bar shrinks before the words are cut. */
function progressLine(share: number | undefined, label: string, columns: number): string {
  const room = columns - 1;
  if (share === undefined) return label.slice(0, room);
  const done = Math.min(1, share);
  const words = ` ${Math.floor(done * 100)}%  ${label}`;
  const width = Math.max(0, Math.min(BAR_WIDTH, room - words.length));
  const bar = '█'.repeat(done * width).padEnd(width, '░');
  return `${bar}${words}`.slice(0, room);
}

/** Whoever reads standard output, such as `head`, has closed it. That is no failure. */
export class BrokenPipeError extends Error {}

/** Waits until the text has been taken, so that a slow reader slows the work instead of filling the memory. */
export async function print(text: string): Promise<void> {
  clearBar();
  // The write's callback gets the error too.
  ignoreErrorEvents(process.stdout);
  try {
    await write(process.stdout.isTTY ? withoutControls(text) : text);
  } catch (error) {
    if (errorCode(error) === 'EPIPE') throw new BrokenPipeError();
    throw failure(`cannot write to standard output: ${reasonOf(error)}`);
  }
  await checkpoint();
}

function write(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => (error ? reject(error) : resolve()));
  });
}
