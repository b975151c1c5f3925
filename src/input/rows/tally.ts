// The account of the rows that were read and left out.

import { failure } from '../../base/errors.js';
import { counted, grouped } from '../../base/phrases.js';
import type { Needs } from '../columns/columns.js';
import type { Findings } from '../columns/find-columns.js';

export const EXAMPLES_KEPT = 5;
/** So few unreadable rows are put up with even where they are more than a tenth of all. */
const FEW_UNREADABLE = 10;

export interface Example {
  file: string;
  /** Spark does not number lines. */
  line?: number;
  reason: string;
}

export interface Tally {
  rows: number;
  missing: number;
  unreadable: number;
  filtered: number;
  /** Those of the filtered rows whose value a filter could not read. */
  undecided: number;
  /** Those outside the polygons of `--bounds`. */
  outside: number;
  /** The first unreadable rows, and the first undecided ones. */
  examples: Example[];
  undecidedExamples: Example[];
}

export function emptyTally(): Tally {
  return {
    rows: 0,
    missing: 0,
    unreadable: 0,
    filtered: 0,
    undecided: 0,
    outside: 0,
    examples: [],
    undecidedExamples: [],
  };
}

/** Adds the tally of a later part, whose line 0 is `firstLine` of its file. */
export function addTally(total: Tally, part: Tally, firstLine: number): void {
  for (const count of ['rows', 'missing', 'unreadable', 'filtered', 'undecided', 'outside'] as const) {
    total[count] += part[count];
  }
  for (const list of ['examples', 'undecidedExamples'] as const) {
    for (const example of part[list]) addExample(total[list], { ...example, line: firstLine + (example.line ?? 0) });
  }
}

export function addExample(examples: Example[], example: Example): void {
  if (examples.length < EXAMPLES_KEPT) examples.push(example);
}

export function describeExample({ file, line, reason }: Example): string {
  const place = line === undefined ? file : `${file}:${line}`;
  return `${place}: ${reason}`;
}

function linesOf(examples: Example[]): string {
  return examples.map((example) => `\n  ${describeExample(example)}`).join('');
}

/** Refuses a reading that left out too much to be trusted. */
export function checkTally(path: string, tally: Tally): void {
  const { rows, missing, unreadable } = tally;
  const tooManyUnreadable = unreadable > FEW_UNREADABLE && unreadable > rows / 10;
  const noneUsable = rows > 0 && unreadable + missing === rows;
  if (!tooManyUnreadable && !noneUsable) return;

  const causes: string[] = [];
  if (unreadable > 0) causes.push(`${grouped(unreadable)} unreadable`);
  if (missing > 0) causes.push(`${grouped(missing)} missing a value`);
  throw failure(
    `${path}: too few rows can be used: of ${grouped(rows)}, ${causes.join(' and ')}${linesOf(tally.examples)}`,
    'See how it is read with --dry-run, and correct that with --lon, --lat, --time, --time-format or --delimiter.',
  );
}

/** Says what the filtered columns hold, if the filters left no row that can be used. */
export function nothingKept(path: string, tally: Tally, files: Findings[]): string | undefined {
  const { rows, missing, unreadable, filtered } = tally;
  if (filtered === 0 || filtered + missing + unreadable < rows) return undefined;
  const kept = filtered === rows ? 'none' : 'no usable one';
  const hints = files[0].commonValues ?? ['See the times with --dry-run, without --hours and --days.'];
  return [`${path}: the filters keep ${kept} of ${counted(rows, 'row')}`, ...hints].join('\n  ');
}

export function tallyWarnings(path: string, tally: Tally, position: Needs['position'], files: Findings[]): string[] {
  const { rows, missing, unreadable } = tally;
  const leftOut = (count: number) => `${path}: left out ${grouped(count)} of ${counted(rows, 'row')}`;
  const warnings: string[] = [];
  if (rows === 0) warnings.push(`${path} has no rows`);
  if (missing > 0) {
    const cause = position === 'real places' ? 'a missing value or a position of 0,0' : 'a missing value';
    const fuller = files.find((file) => file.fullerPosition)?.fullerPosition;
    const hint = fuller ? `\n  More of the rows have a position with ${fuller}.` : '';
    warnings.push(`${leftOut(missing)} for ${cause}${hint}`);
  }
  if (unreadable > 0) warnings.push(`${leftOut(unreadable)} as unreadable${linesOf(tally.examples)}`);
  if (tally.undecided > 0) warnings.push(`${leftOut(tally.undecided)} ${whyUndecided(tally)}`);
  return warnings;
}

export function whyUndecided({ undecidedExamples }: Tally): string {
  return `whose value a condition cannot read${linesOf(undecidedExamples)}`;
}
