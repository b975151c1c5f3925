// Has Spark parse a path's files once, keep the points, and account for the rows that it left out.

import type { RowRules } from '../../input/rows/rules.js';
import type { Example, Tally } from '../../input/rows/tally.js';
import { describeExample, EXAMPLES_KEPT, emptyTally } from '../../input/rows/tally.js';
import { STRICT_REMEDY } from '../../input/rows/validator.js';
import { shownPath } from '../../input/sources/sources.js';
import { failure } from '../../messages/errors.js';
import { quoted } from '../../messages/phrases.js';
import { plainSql } from './connect/relations.js';
import type { Session } from './connect/session.js';
import type { ClusterFile, Symptoms } from './formats/format.js';
import { parseFiles } from './parse-files.js';

interface LoadedPoints {
  /** A query with `x`, `y`, `t` and `w` of the rows that are kept. */
  points: string;
  tally: Tally;
}

interface ParsedFiles {
  /** A cached view of every row. */
  view: string;
  summaries: FileSummary[];
}

interface FileSummary extends Symptoms {
  /** A percent-encoded URI. */
  file: string;
  rows: number;
  missing: number;
  unreadable: number;
}

export async function loadPoints(session: Session, files: ClusterFile[], rules: RowRules): Promise<LoadedPoints> {
  // Files are read as their first rows suggest unless that proves wrong, for more careful reading costs more.
  let parsed = await parseAndSummarise(session, files, rules);
  while (await reviseLayouts(session, files, parsed.summaries)) {
    parsed = await parseAndSummarise(session, files, rules);
  }

  const tally = await tallyOf(session, parsed);
  if (rules.strict && tally.unreadable + tally.missing > 0) {
    const examples = tally.examples.length > 0 ? tally.examples : await examplesOf(session, parsed.view, 'missing');
    throw failure(describeExample(examples[0]), STRICT_REMEDY);
  }
  return { points: `SELECT x, y, t, w FROM ${parsed.view} WHERE fault IS NULL`, tally };
}

async function parseAndSummarise(session: Session, files: ClusterFile[], rules: RowRules): Promise<ParsedFiles> {
  const rows = await parseFiles(session, files, rules);
  const view = await session.cachedView(rows);
  const query = plainSql(`
    SELECT
      file,
      double(count_if(fault IS DISTINCT FROM 'no row')) AS rows,
      double(count_if(fault = 'missing')) AS missing,
      double(count_if(fault = 'unreadable')) AS unreadable,
      any(isShort AND fault IS DISTINCT FROM 'unreadable') AS hasShortRow,
      any(hasOpenQuote) AS hasOpenQuote
    FROM ${view}
    GROUP BY file`);
  return { view, summaries: await session.rows<FileSummary>(query) };
}

/** Changes the layouts of the files that turned out to need it, and returns whether there were any. */
async function reviseLayouts(session: Session, files: ClusterFile[], summaries: FileSummary[]): Promise<boolean> {
  const withSymptoms = summaries.filter(({ hasShortRow, hasOpenQuote }) => hasShortRow || hasOpenQuote);
  let anyRevised = false;
  for (const summary of withSymptoms) {
    const file = fileAt(summary.file, files);
    if (!file?.format.reviseLayout) throw new Error(`Spark read ${summary.file}, which is not among the text files`);
    const revised = await file.format.reviseLayout(session, file, summary);
    if (revised === undefined) continue;
    file.layout = revised;
    anyRevised = true;
  }
  return anyRevised;
}

/** Spark writes the same path now as `file:/a` and now as `file:///a`. */
function fileAt(uri: string, files: ClusterFile[]): ClusterFile | undefined {
  const withOneSlash = (path: string) => path.replace(/:\/+/, ':/');
  const wanted = withOneSlash(decodeURIComponent(uri));
  return files.find(({ path }) => withOneSlash(path) === wanted);
}

async function tallyOf(session: Session, { view, summaries }: ParsedFiles): Promise<Tally> {
  const tally = emptyTally();
  for (const { rows, missing, unreadable } of summaries) {
    tally.rows += rows;
    tally.missing += missing;
    tally.unreadable += unreadable;
  }
  if (tally.unreadable > 0) tally.examples = await examplesOf(session, view, 'unreadable');
  return tally;
}

async function examplesOf(session: Session, view: string, fault: 'missing' | 'unreadable'): Promise<Example[]> {
  const query = plainSql(`SELECT file, badText FROM ${view} WHERE fault = '${fault}' LIMIT ${EXAMPLES_KEPT}`);
  const rows = await session.rows<{ file: string; badText: string | null }>(query);
  return rows.map(({ file, badText }) => ({
    file: shownPath(decodeURIComponent(file)),
    reason: badText === null ? 'a row has a missing value' : `${quoted(badText)} cannot be read`,
  }));
}
