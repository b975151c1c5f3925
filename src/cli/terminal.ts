// Standard error: warnings, a line or two per task, and a progress bar for long work.

import type { RunPlan } from './plan.js';

const PATIENCE_MS = 700;
const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

let barShown = false;

/** File names and values may hold control characters, which a terminal would obey. */
export function printError(text: string): void {
  // Nobody listening is no reason to fail.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
  clearBar();
  process.stderr.write(`${text.replace(/[^\P{Cc}\n]/gu, ' ')}\n`);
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

  readonly progress = (bytes: number, total: number | undefined): void => {
    if (this.verbosity === 'quiet' || process.uptime() * 1000 < PATIENCE_MS || !process.stderr.isTTY) return;
    const share = total ? Math.min(1, bytes / total) : 0;
    const bar = total ? `${'█'.repeat(share * BAR_WIDTH).padEnd(BAR_WIDTH, '░')} ${Math.floor(share * 100)}%  ` : '';
    process.stderr.write(`${CLEAR_LINE}${bar}${Math.round(bytes / 1e6)} MB read`);
    barShown = true;
  };
}
