// Writes one task's result where the command line says.

import type { Engine } from '../engine/engine.js';
import { errorCode, failure, reasonOf } from '../messages/errors.js';
import { csvText } from '../output/csv.js';
import { Comparison } from '../output/expect.js';
import type { ResultFolder } from '../output/folder.js';
import { geoJsonText } from '../output/geojson.js';
import { yieldToEventLoop } from '../runtime/event-loop.js';
import type { Result } from '../tasks/task.js';
import type { Step } from './plan.js';
import { partName, provenance, summaryJson } from './summary.js';
import { clearBar } from './terminal.js';

/** Whoever reads standard output, such as `head`, has had enough. That is no failure. */
export class ReaderGone extends Error {}

export interface Delivery {
  rows: number;
  /** How the result differs from `--expect`. */
  differences?: string;
}

export interface Destination {
  /** Missing for standard output. */
  folder?: ResultFolder;
  /** The text of `--expect`. */
  answer?: string;
}

export async function deliver(
  step: Step,
  result: Result,
  { folder, answer }: Destination,
  engine: Engine['name'],
): Promise<Delivery> {
  let rows = 0;
  async function* countedRows() {
    for await (const some of result.table.rows) {
      rows += some.length;
      yield some;
    }
  }
  const table = { ...result.table, rows: countedRows() };
  const comparison = answer === undefined ? undefined : new Comparison(step.expect ?? '', answer, table);
  const formatted = step.format === 'csv' ? csvText(table) : geoJsonText(table);
  const text = comparison?.watch(formatted) ?? formatted;
  if (folder) await folder.write(partName(step), text);
  else for await (const piece of text) await print(piece);
  step.run.reportLeftOutRows();

  if (step.map && result.map) {
    const { mapHtml } = await import('../map/html.js');
    const page = { ...(await result.map()), provenance: provenance(step.run), basemap: step.basemap };
    await folder?.write('_map.html', [mapHtml(page)]);
  }
  await folder?.write('_summary.json', [summaryJson(step.run, engine, rows, result.statistics)]);
  await folder?.finish();
  return { rows, differences: comparison?.differences() };
}

/** Waits until the text has been taken, so that a slow reader slows the work instead of filling the memory. */
export async function print(text: string): Promise<void> {
  clearBar();
  // The callback gets the error too.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => {});
  try {
    await new Promise<void>((resolve, reject) =>
      process.stdout.write(text, (error) => (error ? reject(error) : resolve())),
    );
  } catch (error) {
    throw errorCode(error) === 'EPIPE'
      ? new ReaderGone()
      : failure(`cannot write to standard output: ${reasonOf(error)}`);
  }
  await yieldToEventLoop();
}
