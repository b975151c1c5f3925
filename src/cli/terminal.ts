// Standard error: warnings, a line or two per task, and a progress bar for long work.

import type { RunPlan } from './plan.js';

/** A run that is over sooner shows no bar. */
const PROGRESS_DELAY_MS = 700;
const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';
const CONTROLS_EXCEPT_NEWLINE = /[^\P{Cc}\n]/gu;

let barShown = false;

/** File names and values may hold control characters, which a terminal would obey. */
export function printError(text: string): void {
  // Nobody listening is no reason to fail.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
  clearBar();
  process.stderr.write(`${text.replace(CONTROLS_EXCEPT_NEWLINE, ' ')}\n`);
}

export function clearBar(): void {
  if (barShown) process.stderr.write(CLEAR_LINE);
  barShown = false;
}

export class Terminal {
  readonly #warned = new Set<string>();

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
    if (this.verbosity === 'quiet' || process.uptime() * 1000 < PROGRESS_DELAY_MS || !process.stderr.isTTY) return;
    const bar = share === undefined ? '' : barFor(Math.min(1, share));
    process.stderr.write(`${CLEAR_LINE}${bar}${label}`);
    barShown = true;
  };

  readonly reading = (bytes: number, total: number | undefined): void => {
    this.progress(total ? bytes / total : undefined, `${Math.round(bytes / 1e6)} MB read`);
  };
}

function barFor(share: number): string {
  const filled = '█'.repeat(share * BAR_WIDTH);
  return `${filled.padEnd(BAR_WIDTH, '░')} ${Math.floor(share * 100)}%  `;
}
