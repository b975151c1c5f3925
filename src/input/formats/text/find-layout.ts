import { failure, HotspotError } from '../../../messages/errors.js';
import type { InputOptions, Needs } from '../../columns/columns.js';
import { type Findings, findColumns } from '../../columns/find-columns.js';
import { withFileAndLine } from '../../rows/line-error.js';
import type { Head } from '../../sources/bytes.js';
import { findTable, type TextTable } from './find-table.js';
import { MAX_RECORD_BYTES } from './records.js';

/** How much of a file's start is sampled. */
export interface SampleSize {
  bytes: number;
  rows: number;
}

/** Enough for nearly every file, and keeps small runs quick. */
const SMALL_SAMPLE: SampleSize = { bytes: 64 << 10, rows: 60 };
const LARGE_SAMPLE: SampleSize = { bytes: MAX_RECORD_BYTES + (64 << 10), rows: 20_000 };
/** Taken only where the large one is blank. */
const LAST_SAMPLE: SampleSize = { bytes: 64 << 20, rows: LARGE_SAMPLE.rows };

export type TextFindings = TextTable & Findings;

/** The layout of delimited text, wherever its start is fetched from. Nothing, if it has no rows. */
export async function findTextLayout(
  name: string,
  fetchHead: (size: SampleSize) => Promise<Head>,
  options: InputOptions,
  needs: Needs,
): Promise<TextFindings | undefined> {
  const examine = async (head: Head, { rows }: SampleSize) => {
    try {
      const table = findTable(name, head, options, rows);
      if (!table || (table.sample.rows.length === 0 && !head.whole)) return undefined;
      const findings = await findColumns(table.sample, options, needs);
      return { ...table, ...findings };
    } catch (error) {
      throw withFileAndLine(error, name);
    }
  };

  const smallHead = await fetchHead(SMALL_SAMPLE);
  try {
    const layout = await examine(smallHead, SMALL_SAMPLE);
    if (layout?.conclusive) return layout;
  } catch (error) {
    // More rows may settle what these could not. If not, the large sample reports it.
    if (!(error instanceof HotspotError)) throw error;
  }
  for (const size of [LARGE_SAMPLE, LAST_SAMPLE]) {
    const head = await fetchHead(size);
    const layout = await examine(head, size);
    if (layout?.sample.rows.length) return layout;
    if (head.whole) return undefined;
  }
  throw failure(`${name} starts with too many blank lines to find its rows`, `Remove them, as with: grep . ${name}`);
}
