import { HotspotError } from '../../../messages/errors.js';
import type { InputOptions, Needs } from '../../columns/columns.js';
import { type Findings, findColumns } from '../../columns/find-columns.js';
import { located } from '../../rows/line-error.js';
import type { Head } from '../../sources/bytes.js';
import { refuseJsonPoints } from './content.js';
import { findTable, type TextTable } from './find-table.js';
import { MAX_RECORD_BYTES } from './records.js';

/** How much of a file is looked at. */
export interface Look {
  bytes: number;
  rows: number;
}

/** A glance is enough for nearly every file, and keeps small runs quick. */
const GLANCE: Look = { bytes: 64 << 10, rows: 60 };
const LONG_LOOK: Look = { bytes: MAX_RECORD_BYTES + (64 << 10), rows: 20_000 };

export type TextFindings = TextTable & Findings;

/** The layout of delimited text, wherever its start is fetched from. Nothing, if it has no rows. */
export async function findTextLayout(
  name: string,
  fetchHead: (look: Look) => Promise<Head>,
  options: InputOptions,
  needs: Needs,
): Promise<TextFindings | undefined> {
  const examine = async (head: Head, { rows }: Look) => {
    refuseJsonPoints(name, head.bytes);
    try {
      const table = findTable(name, head, options, rows);
      return table && { ...table, ...(await findColumns(table.sample, options, needs)) };
    } catch (error) {
      throw located(error, name);
    }
  };

  const glance = await examine(await fetchHead(GLANCE), GLANCE).catch((error) => {
    if (error instanceof HotspotError) return undefined;
    throw error;
  });
  if (glance?.conclusive) return glance;
  const layout = await examine(await fetchHead(LONG_LOOK), LONG_LOOK);
  return layout?.sample.rows.length ? layout : undefined;
}
